import { malformed } from './refusals.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));
const [SPACE, PADDING] = [' ', '='].map((character) => character.charCodeAt(0));

/**
 * The first `most` bytes that `text` encodes, or all if it has fewer. Unlike `atob` it needs no string, and goes on
 * after padding, since VTK joins several encodings. Throws `invalid-input`.
 */
export function decodeBase64(text: Uint8Array, most = Infinity): Uint8Array {
  const bytes = new Uint8Array(Math.min(most, Math.ceil(0.75 * text.length)));
  let [length, bits, pending] = [0, 0, 0];
  for (let at = 0; at < text.length && length < bytes.length; at++) {
    const digit = DIGITS[text[at]];
    if (digit >= 0) {
      bits = (bits << 6) | digit;
      pending += 6;
      if (pending >= 8) bytes[length++] = bits >> (pending -= 8);
    } else if (text[at] === PADDING) pending = 0;
    else if (text[at] > SPACE) throw malformed('Its base64 data is truncated or damaged.');
  }
  return bytes.subarray(0, length);
}
