/** Cloning a view would copy all of its buffer, and a function cannot be cloned at all. */
export function postable<Input>(input: Input): Input {
  if (typeof input !== 'object' || input === null || Array.isArray(input) || ArrayBuffer.isView(input)) return input;
  if ('input' in input) return { ...input, input: postable(input.input) };
  const isPartial = (value: unknown): value is Uint8Array =>
    ArrayBuffer.isView(value) && 'slice' in value && value.byteLength < value.buffer.byteLength;
  const fields = Object.entries(input).filter(([, value]) => typeof value !== 'function');
  return Object.fromEntries(fields.map(([name, value]) => [name, isPartial(value) ? value.slice() : value])) as Input;
}
