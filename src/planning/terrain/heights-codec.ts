// Heights as text: whole centimetres by rows, each as its difference from the one before in a little-endian
// 32-bit integer that wraps, then zlib, then base64. A void is -2³¹ centimetres.
import { deflateSync, inflateSync } from 'node:zlib';

const VOID = -(2 ** 31);
const CENTIMETRES = 100;

/** A void is NaN. */
export function encodeHeights(heightsM: Float32Array): string {
  const bytes = Buffer.alloc(4 * heightsM.length);
  let former = 0;
  heightsM.forEach((heightM, cell) => {
    const value = Number.isNaN(heightM) ? VOID : Math.round(heightM * CENTIMETRES);
    bytes.writeInt32LE((value - former) | 0, 4 * cell);
    former = value;
  });
  return deflateSync(bytes).toString('base64');
}

/** Null unless the text holds exactly `count` heights. */
export function decodeHeights(text: string, count: number): Float32Array | null {
  let bytes: Buffer;
  try {
    bytes = inflateSync(Buffer.from(text, 'base64'), { maxOutputLength: 4 * count });
  } catch {
    return null;
  }
  if (bytes.length !== 4 * count) return null;
  const heightsM = new Float32Array(count);
  for (let cell = 0, value = 0; cell < count; cell++) {
    value = (value + bytes.readInt32LE(4 * cell)) | 0;
    heightsM[cell] = value === VOID ? NaN : value / CENTIMETRES;
  }
  return heightsM;
}
