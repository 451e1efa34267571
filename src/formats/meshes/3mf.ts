// The 3D Manufacturing Format: its core, and the production extension's objects in other parts of the archive.
import type { Source } from '../../core/source.js';
import { IDENTITY, type Affine } from '../basics/affine.js';
import { GrowingList } from '../basics/bytes.js';
import { checkLimit } from '../basics/limits.js';
import { empty, malformed, quote, unsupported } from '../basics/refusals.js';
import { leftOut, withRepairs } from '../basics/unread.js';
import { parseXml, type XmlElement } from '../basics/xml.js';
import { memberKey, Zip } from '../basics/zip.js';
import { checkIndices } from './indexed.js';
import { sceneToSource, type Part, type SceneNode } from './scene.js';

const RELATIONSHIPS = '_rels/.rels';
const USUAL_MODEL = '3D/3dmodel.model';
const UNITS = new Map([
  ['micron', { symbol: 'µm', microns: 1 }],
  ['millimeter', { symbol: 'mm', microns: 1e3 }],
  ['centimeter', { symbol: 'cm', microns: 1e4 }],
  ['inch', { symbol: 'in', microns: 25_400 }],
  ['foot', { symbol: 'ft', microns: 304_800 }],
  ['meter', { symbol: 'm', microns: 1e6 }],
]);
/** The extensions without which a mesh is not the object's shape. */
const SHAPING_EXTENSION = /beamlattice|boolean|displacement|securecontent|volumetric|implicit/i;
/** What a slicer adds to the things that it prints: supports, and volumes that only change settings. */
const AIDS = ['support', 'solidsupport', 'other'];

interface Model {
  root: XmlElement;
  unit: { symbol: string; microns: number };
  objects: Map<number, XmlElement>;
  meshes: Map<XmlElement, Part>;
}

/** A build item or a component, and the model that has it. */
interface Reference {
  element: XmlElement;
  model: Model;
}

function checkExtensions({ attributes }: XmlElement): void {
  for (const prefix of attributes.get('requiredextensions')?.split(/\s+/) ?? []) {
    const extension = SHAPING_EXTENSION.exec(attributes.get(`xmlns:${prefix}`) ?? '')?.[0];
    if (extension) throw unsupported(`It needs 3MF's ${extension} extension, which is not read.`, 'Export it as STL.');
  }
}

function readModel(bytes: Uint8Array): Model {
  const meshes = new Map<XmlElement, Part>();
  const [coordinates, corners] = [new GrowingList(Float64Array), new GrowingList(Float64Array)];
  const take = (element: XmlElement, parent: XmlElement) => {
    if (element.name === 'vertex' && parent.name === 'vertices') {
      for (const axis of ['x', 'y', 'z']) coordinates.push(element.numbers(axis, 1)[0]);
      checkLimit('vertices', coordinates.length / 3);
    } else if (element.name === 'triangle' && parent.name === 'triangles') {
      for (const corner of ['v1', 'v2', 'v3']) corners.push(element.count(corner));
      checkLimit('faces', corners.length / 3);
    } else if (element.name === 'mesh') {
      const indices = corners.values.subarray(0, corners.length);
      checkIndices(indices, coordinates.length / 3);
      meshes.set(parent, {
        positions: coordinates.values.slice(0, coordinates.length),
        triangles: new Uint32Array(indices),
      });
      coordinates.length = corners.length = 0;
    } else return !['model', 'resources', 'object', 'components', 'build'].includes(parent.name);
    return true;
  };
  const root = parseXml(bytes, { take });
  checkExtensions(root);
  const unitName = root.attributes.get('unit') ?? 'millimeter';
  const unit = UNITS.get(unitName);
  if (!unit) throw malformed(`Its unit is ${quote(unitName)}, which 3MF does not have.`);
  const objects = root.required('resources').all('object');
  return { root, unit, objects: new Map(objects.map((object) => [object.count('id'), object])), meshes };
}

function rootPath(zip: Zip): string {
  const relationships = zip.has(RELATIONSHIPS) ? parseXml(zip.read(RELATIONSHIPS)).children : [];
  const start = relationships.find(({ attributes }) => attributes.get('Type')?.endsWith('/3dmodel'));
  return start?.attributes.get('Target') ?? USUAL_MODEL;
}

/** Reads all items of a 3MF file's build as one mesh. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function read3mf(bytes: Uint8Array): Promise<Source> {
  const zip = new Zip(bytes);
  const models = new Map<string, Model>();
  const modelAt = (path: string) => {
    const model = models.get(memberKey(path)) ?? readModel(zip.read(path));
    models.set(memberKey(path), model);
    return model;
  };
  const main = modelAt(rootPath(zip));
  const items = main.root.child('build')?.all('item') ?? [];
  if (items.length === 0) throw empty('item to build');

  let aids = 0;
  const open = ({ element, model: outer }: Reference): SceneNode<Reference> => {
    const [path, id] = [element.attributes.get('path'), element.count('objectid')];
    const model = path ? modelAt(path) : outer;
    const object = model.objects.get(id);
    if (!object) throw malformed(`It uses the object ${id}, which it does not have.`);
    if (AIDS.includes(object.attributes.get('type') ?? '')) {
      aids++;
      return { transform: IDENTITY, parts: [], children: [] };
    }
    const scale = model.unit.microns / outer.unit.microns;
    const transform: Affine = element
      .numbers('transform', 12, IDENTITY)
      .map((value, i) => (i < 9 ? scale * value : value));
    const [mesh, components] = [model.meshes.get(object), object.child('components')?.all('component') ?? []];
    return { transform, parts: mesh ? [mesh] : [], children: components.map((element) => ({ element, model })) };
  };
  const source = await sceneToSource(
    items.map((element) => ({ element, model: main })),
    open,
  );
  const share = aids / (aids + items.length);
  return withRepairs(
    { ...source, unit: main.unit.symbol },
    leftOut(aids, 'object', 'of the type "support" or "other"', share),
  );
}
