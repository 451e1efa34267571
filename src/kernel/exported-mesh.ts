import type { DomainMesh } from '../core/domain-mesh.js';
import type { Kernel, Pointer } from './kernel.js';

interface Exports {
  exportedTriangles(mesh: Pointer): Pointer;
  exportedSites(mesh: Pointer): Pointer;
  exportedPositions(mesh: Pointer): Pointer;
}

/** Copies out the `ExportedMesh` that `make` returns, and frees it. */
export function takeExportedMesh(kernel: Kernel, make: () => Pointer): DomainMesh & { positions: Float64Array } {
  const wasm = kernel.exports<Exports>();
  return kernel.scoped(() => {
    const mesh = make();
    return {
      triangles: kernel.readIndices(wasm.exportedTriangles(mesh)),
      directions: kernel.readFloats(wasm.exportedSites(mesh)),
      positions: kernel.readFloats(wasm.exportedPositions(mesh)),
    };
  });
}
