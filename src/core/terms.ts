// How messages name an option. The library says `bodies: 'all'`; the command line and the page bring their own words.

/** Plain data, so that it reaches workers. */
export interface Vocabulary {
  /** What a user does to give an option. */
  verb: string;
  /** What goes before each inner capital of a name, which then becomes small; nothing leaves the name as it is. */
  joiner?: string;
  isCapitalised?: boolean;
  /** What stands round a whole mention, between a name and its value, and round a value that is a word. */
  around: [before: string, after: string];
  between: string;
  quote: string;
  /** Whole mentions that do not follow the rule, by `name` or by `name value`. */
  special: Record<string, string>;
}

type Value = string | number | boolean;

let vocabulary: Vocabulary = {
  verb: 'pass',
  around: ['', ''],
  between: ': ',
  quote: "'",
  special: { stack: 'readStack', 'raw example': "raw: { size: [512, 512, 300], type: 'uint16' }" },
};

export const currentVocabulary = (): Vocabulary => vocabulary;

/** For all later messages of this thread, and of the workers that it starts. */
export function useVocabulary(own: Vocabulary): void {
  vocabulary = own;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A library option, alone or with a value, in the user's words. */
export function option(name: string, value?: Value): string {
  const { joiner, isCapitalised, around, between, quote, special } = vocabulary;
  const key = value === undefined ? name : `${name} ${value}`;
  if (Object.hasOwn(special, key)) return special[key];
  const words = joiner === undefined ? name : name.replace(/[A-Z]/g, (capital) => joiner + capital.toLowerCase());
  const given = typeof value === 'string' ? quote + value + quote : value;
  return `${around[0]}${isCapitalised ? capitalised(words) : words}${given === undefined ? '' : between + given}${around[1]}`;
}

/** "pass bodies: 'all'", within a sentence. */
export const passing = (name: string, value?: Value): string => `${vocabulary.verb} ${option(name, value)}`;

/** The same at the start of one. */
export const pass = (name: string, value?: Value): string => capitalised(passing(name, value));
