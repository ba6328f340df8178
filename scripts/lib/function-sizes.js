// Binaryen does not say how long a function is, so this reads that from the binary.

const HEADER_BYTES = 8;
const CODE_SECTION = 10;

/**
 * @param {Uint8Array} module
 * @returns {number[]} In bytes, of each function that is not imported, in order.
 */
export function functionSizes(module) {
  let offset = HEADER_BYTES;
  /** In LEB128. */
  const readNumber = () => {
    for (let [number, weight] = [0, 1]; ; weight *= 128) {
      const byte = module[offset++];
      number += (byte & 0x7f) * weight;
      if (!(byte & 0x80)) return number;
    }
  };
  const skipBlock = () => {
    const size = readNumber();
    offset += size;
    return size;
  };
  while (offset < module.length && module[offset++] !== CODE_SECTION) skipBlock();
  readNumber();
  return Array.from({ length: readNumber() }, skipBlock);
}
