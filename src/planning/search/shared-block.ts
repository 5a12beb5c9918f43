type ArrayKind = Float64ArrayConstructor | Int32ArrayConstructor | Uint8ArrayConstructor;

/** Named arrays in one block of memory, so that a copy of `bytes` saves them all. List the widest kinds first. */
export function sharedBlock<Name extends string>(
  layout: Record<Name, [kind: ArrayKind, length: number]>,
): { bytes: Uint8Array; arrays: Record<Name, ArrayBufferView> } {
  const entries = Object.entries<[ArrayKind, number]>(layout);
  const buffer = new ArrayBuffer(
    entries.reduce((sum, [, [kind, length]]) => sum + kind.BYTES_PER_ELEMENT * length, 0),
  );
  let offset = 0;
  const arrays = entries.map(([name, [kind, length]]) => {
    const array = new kind(buffer, offset, length);
    offset += array.byteLength;
    return [name, array];
  });
  return {
    bytes: new Uint8Array(buffer),
    arrays: Object.fromEntries(arrays) as Record<Name, ArrayBufferView>,
  };
}
