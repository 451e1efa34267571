import { Point, Points } from '../halfedge/points';
import { Ints } from '../memory/arrays';

/** Unit vertex normals, by area, with a third of the area around each vertex as `weight`. */
export function vertexNormals(positions: Points, triangles: Ints, vertexCount: i32): Points {
  const normals = Points.zeros(vertexCount);
  const face = new Point();
  for (let corner = 0; corner < triangles.length; corner += 3)
    addToCorners(positions, triangles, corner, face, normals);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const normal = normals.at(vertex);
    if (normal.dot(normal) > 0) normal.setUnit(normal.x, normal.y, normal.z);
  }
  return normals;
}

function addToCorners(positions: Points, triangles: Ints, corner: i32, face: Point, normals: Points): void {
  face.setNormal(
    positions.at(triangles[corner]),
    positions.at(triangles[corner + 1]),
    positions.at(triangles[corner + 2]),
  );
  const share = sqrt(face.dot(face)) / 6;
  for (let k = 0; k < 3; k++) {
    const normal = normals.at(triangles[corner + k]);
    normal.set(normal.x + face.x, normal.y + face.y, normal.z + face.z);
    normal.weight += share;
  }
}
