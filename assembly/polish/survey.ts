import { SearchableMesh } from '../geometry/searchable-mesh';
import { Floats } from '../memory/arrays';
import { followGuide } from '../surface/guide';
import { FaceEnergy } from './face-energy';
import { Guard } from './guard';
import { Polish } from './polish';

// The entries of a survey.
const AREA = 0;
const AREA_CV = 1;
const MEAN_CIRCUMRADIUS = 2;
const RIM_LENGTH = 3;
const MEAN_SIZE = 4;
const SIZE_CV = 5;
const FACES = 6;
const SPARE_VERTICES = 7;
const ENTRIES = 8;

/** Adds a face to the sums from which the entries follow. */
function addFace(polish: Polish, edge: i32, sums: Floats): void {
  const mesh = polish.mesh;
  const a = polish.positions.at(mesh.from(edge));
  const b = polish.positions.at(mesh.from(edge + 1));
  const c = polish.positions.at(mesh.from(edge + 2));
  const ab = a.squaredDistance(b);
  const bc = b.squaredDistance(c);
  const ca = c.squaredDistance(a);
  const doubleArea = FaceEnergy.doubleArea(ab, bc, ca);
  sums[AREA] += 0.5 * doubleArea;
  sums[AREA_CV] += 0.25 * doubleArea * doubleArea;
  const size = doubleArea * (a.weight + b.weight + c.weight);
  sums[MEAN_SIZE] += size;
  sums[SIZE_CV] += size * size;
  sums[MEAN_CIRCUMRADIUS] += sqrt(6.75 * ab * bc * ca) / (doubleArea * (sqrt(ab) + sqrt(bc) + sqrt(ca)));
  if (mesh.cap < 0) return;
  if (mesh.isRimEdge(edge)) sums[RIM_LENGTH] += sqrt(ab);
  if (mesh.isRimEdge(edge + 1)) sums[RIM_LENGTH] += sqrt(bc);
  if (mesh.isRimEdge(edge + 2)) sums[RIM_LENGTH] += sqrt(ca);
}

/** Area, area CV, mean normalised circumradius, rim length, mean size, its CV, faces, and room for splits. */
export function surveyPolish(polish: Polish): Floats {
  const survey = Floats.zeros(ENTRIES);
  let faces: f64 = 0;
  for (let edge = 0; edge < 4 * polish.mesh.faceSlots; edge += 4) {
    if (!polish.mesh.isReal(edge)) continue;
    addFace(polish, edge, survey);
    faces++;
  }
  survey[AREA_CV] = sqrt(max(0, (faces * survey[AREA_CV]) / (survey[AREA] * survey[AREA]) - 1));
  survey[MEAN_CIRCUMRADIUS] /= faces;
  survey[SIZE_CV] = sqrt(max(0, (faces * survey[SIZE_CV]) / (survey[MEAN_SIZE] * survey[MEAN_SIZE]) - 1));
  survey[MEAN_SIZE] /= faces;
  survey[FACES] = faces;
  survey[SPARE_VERTICES] = polish.mesh.vertexCapacity - polish.mesh.vertexSlots - 1;
  return survey;
}

/** See `followGuide`. `weighPolish` must follow. */
export function gradePolish(polish: Polish, guide: SearchableMesh, densities: Floats): void {
  followGuide(polish.places, guide, densities);
}

/** From now on no edit makes more faces cross. A later call only makes the guard quick again. */
export function guardPolish(polish: Polish): void {
  let guard = polish.guard;
  if (!guard) polish.guard = guard = new Guard(polish.mesh, polish.positions, polish.normals);
  guard.index.rebuild();
}

/** Sets the energy: see `FaceEnergy`. `angleGoal` is in degrees. */
export function weighPolish(
  polish: Polish,
  meanSize: f64,
  areaWeight: f64,
  reward: f64,
  angleGoal: f64,
  angleWeight: f64,
): void {
  const energy = polish.energy;
  energy.perMeanSize = 1 / meanSize;
  energy.areaWeight = areaWeight;
  energy.reward = reward;
  energy.angleSine = Math.sin((angleGoal * Math.PI) / 180);
  energy.angleWeight = angleWeight;
  polish.measureAll();
}
