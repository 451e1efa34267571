import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeCsv } from '../../src/formats/tables/csv.js';
import { writeOutlines } from '../../src/formats/tables/outlines-write.js';
import { parseCsv } from '../support/csv.js';
import { expectRefusal, read, textOf } from './support.js';

const POINTS = [[1.5, -2.25, 1000.125], [-4, 5.5, 6], [7e-7, 8, -9.75], [0.5, 0.25, 0]]; // prettier-ignore
const NORMALS = [[0, 0, -1], [0.6, 0.8, 0], [1, 0, 0], [0, -1, 0]]; // prettier-ignore
const rows = (format = (point) => point.join()) => `${POINTS.map(format).join('\n')}\n`;
const joined = (separator) => rows((point) => point.join(separator));
const commas = (text) => text.replaceAll('.', ',');

describe('point tables', () => {
  it.each(
    Object.entries({
      'no header': rows(),
      blanks: joined('   '),
      'commas and blanks': joined(', '),
      tabs: `X\tY\tZ\n${joined('\t')}`,
      'semicolons and decimal commas': `sep=;\nx;y;z\n${commas(joined(';'))}`,
      'blanks and decimal commas': commas(joined(' ')),
      'quoted decimal commas': rows((point) => point.map((value) => `"${commas(String(value))}"`).join()),
      'titles, units and empty rows': `Scan 12, 2024,,\n,,\nX (mm),Y [mm],z_mm\nmm,mm,mm\n${rows()},,\n`,
      'a title and no header': `Off shore stone 4 scanned 2024 by a laser\n${joined(' ')}`,
      'a count on the first line': `4\n${joined(' ')}`,
      comments: `# x y z\n% made here\n${rows((point) => `${point.join(' ')} # ok`)}// end\n`,
      "CloudCompare's header": `//X,Y,Z\n4\n${rows()}`,
      "ParaView's header": `"id","Points:0","Points:1","Points:2"\n${rows((point) => [7, ...point].join())}`,
      "pandas' numbers": `,0,1,2\n${rows((point, i) => [i, ...point].join())}`,
      "R's row names": `"x" "y" "z"\n${rows((point, i) => `"${i + 1}" ${point.join(' ')}`)}`,
      'unnamed columns': `V1,V2,V3\n${rows()}`,
      'columns in another order': `z,note,y,x\n${rows(([x, y, z]) => `${z},"a,\nb",${y},${x}`)}`,
      'named points': rows((point, i) => `P${i} ${point.join(' ')}`),
      colours: rows((point) => `${point.join(' ')} 1 0 0`),
      'a separator at the end': rows((point) => `${point.join(';')};`),
      'UTF-16 and CRLF': Buffer.from(`\ufeffx,y,z\n${rows()}`.replaceAll('\n', '\r\n'), 'utf16le'),
    }),
  )('reads a cloud with %s', async (_, content) => {
    expect(await read(content)).toEqual({ kind: 'cloud', cloud: { positions: Float64Array.from(POINTS.flat()) } });
  });

  it.each([
    rows((point, i) => [...point, ...NORMALS[i]].join(' ')),
    rows((point, i) => [...point, 255, 0, 17, ...NORMALS[i]].join(' ')),
    `normal_x,normal_y,normal_z,x,y,z\n${rows((point, i) => [...NORMALS[i], ...point].join())}`,
  ])('finds the normals of table %#', async (content) => {
    const [positions, normals] = [POINTS, NORMALS].map((list) => Float64Array.from(list.flat()));
    expect((await read(content)).cloud).toEqual({ positions, normals });
  });

  it('counts lines through a long file', async () => {
    const long = `x,y,z\r\n${'0.1234567890123,0.1234567890123,0.1234567890123\r\n'.repeat(25_000)}`;
    expect((await read(`${long}1,2,3`)).cloud.positions).toHaveLength(3 * 25_001);
    await expectRefusal(`${long}1,2`, /line 25002, a coordinate is missing/);
  });

  it.each([
    ['1,5,2,25,3,75\n4,5,5,5,6,5\n', /decimal commas/],
    [`x,y,z\n${commas(rows())}`, /header has 3 fields, but line 2 has 6.*decimal commas/],
    ['x;y;z\n1,234;2;3\n4.5;5;6\n', /group thousands/],
    ['1.195,5;1.320,5;2.000,25\n4,5;5;6\n', /line 1.*"1.195,5"/],
    ['1,0.5,0.5\n1,1.5,0.5\n1,1.5,2.5\n2,5.5,0.5\n', /x, or the number of an outline/],
    [`r,theta,phi\n${rows()}`, /names no columns x and y/],
    [`x,x,y\n${rows()}`, /name one axis/],
    [`1,2\n${rows()}`, /line 1 has 2/],
    ['0,0\n1,0\n1,1\nnan,nan\n', /line 4.*finite/],
    [`#DIV/0!,1,2\n${rows()}`, /line 1.*DIV/],
    ['n/a,1\n1,2\n3,4\n5,7\n', /line 1.*n\/a/],
  ])('says why it refuses table %#', (content, pattern) => expectRefusal(content, pattern));
});

describe('outline tables', () => {
  const SQUARES = [0, 10].map((left) => [[left, 0], [left + 1.5, 0], [left + 1.5, 1], [left, 1]]); // prettier-ignore
  const table = (format) => SQUARES.flatMap((square, k) => square.map((point, i) => format(point, k, i))).join('\n');
  const pointsOf = async (content) => (await read(content)).outlines.map(({ outline }) => [...outline.points]);

  it.each([
    [`specimen_id,coord_id,x,y\n${table((point, k, i) => [k, i, ...point])}`, ['outline-0', 'outline-1']],
    [`id,x,y,label\n${table((point, k, i) => [4 * k + i, ...point, `${k + 4}.0`])}`, ['outline-4', 'outline-5']],
    [`image,roi,x,y\n${table((point, k) => ['a', `b${k}`, ...point])}`, ['b0', 'b1']],
    [`Korn;x;y;z\n${table((point, k) => commas([`k${k}`, ...point, 0].join(';')))}`, ['k0', 'k1']],
    [`name,x,y\n${table((point, k) => [k ? 'b' : '#1', ...point])}`, ['#1', 'b']],
    [table((point, k) => [`grain #${k}`, ...point]), ['grain #0', 'grain #1']],
  ])('tells the outlines of table %# apart', async (content, names) => {
    expect((await read(content)).outlines.map(({ name }) => name)).toEqual(names);
    expect(await pointsOf(content)).toEqual(SQUARES.map((square) => square.flat()));
  });

  it('divides at blank lines only where that is certain', async () => {
    const closed = SQUARES.map((square) => [...square, square[0]]);
    const blocks = (list) => list.map((block) => block.join('\n')).join('\n\n');
    expect(await pointsOf(blocks(closed))).toEqual(closed.map((square) => square.flat()));
    expect(await pointsOf(blocks([SQUARES[0].slice(0, 2), SQUARES[0].slice(2)]))).toEqual([SQUARES[0].flat()]);
    await expectRefusal(blocks(SQUARES), /blank line before line 6/);
  });

  it('refuses rows without a name among named ones', () =>
    expectRefusal(`name,x,y\n${table((point, k, i) => [i ? '' : `n${k}`, ...point])}`, /Line 3 does not name/));

  it('reads back the outlines that are written', () => {
    const name = fc.stringMatching(/^[a-z=#'",;-][a-z0-9,;"=-]{0,6}$/);
    const points = fc.float64Array({ minLength: 8, maxLength: 8, noNaN: true, noDefaultInfinity: true });
    const cuts = fc.constantFrom(undefined, Uint8Array.of(0, 1, 0, 0));
    const named = fc.record({ name, outline: fc.record({ points, cuts }) }, { noNullPrototype: true });
    return fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(named, { minLength: 1, maxLength: 4, selector: (it) => it.name }),
        async (list) => {
          expect((await read(writeOutlines(list, 'csv'))).outlines).toEqual(list);
        },
      ),
    );
  });
});

describe('CSV', () => {
  it('keeps any text, and writes none as a formula', () => {
    expect(textOf(writeCsv([['=1+1', '-x', -1, 'a,"b"']]))).toBe(`'=1+1,'-x,-1,"a,""b"""\n`);
    const field = fc.string({ unit: fc.constantFrom(...'a ,;"\'=\n\r\t#é') });
    fc.assert(
      fc.property(fc.array(fc.array(field, { minLength: 2 })), (table) => {
        expect(parseCsv(textOf(writeCsv(table)))).toEqual(table);
      }),
    );
  });
});
