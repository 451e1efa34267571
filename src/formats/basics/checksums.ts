// fflate verifies no checksum, and a flipped bit in a compressed volume would pass as a different particle.

/** Four tables of 256, for four bytes a step ("slicing", Kounavis and Berry 2005). */
const CRC_TABLES = new Int32Array(1024);
for (let i = 0; i < CRC_TABLES.length; i++) {
  let crc = i < 256 ? i : CRC_TABLES[i - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  CRC_TABLES[i] = crc;
}

/** The CRC-32 of gzip and PNG (RFC 1952), continued from `previous`. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  let crc = ~previous;
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    crc =
      CRC_TABLES[768 + ((crc ^ bytes[i]) & 255)] ^
      CRC_TABLES[512 + (((crc >>> 8) ^ bytes[i + 1]) & 255)] ^
      CRC_TABLES[256 + (((crc >>> 16) ^ bytes[i + 2]) & 255)] ^
      CRC_TABLES[(crc >>> 24) ^ bytes[i + 3]];
  }
  for (; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLES[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

const ADLER_MODULUS = 65521;
/** Over so many bytes the sums stay within 31 bits. */
const ADLER_RUN = 2048;

/** The Adler-32 of zlib (RFC 1950). */
export function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let i = 0; i < bytes.length; low %= ADLER_MODULUS, high %= ADLER_MODULUS) {
    for (const end = Math.min(bytes.length, i + ADLER_RUN); i < end; i++) high += low += bytes[i];
  }
  return high * 65536 + low;
}
