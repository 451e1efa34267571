import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readGrading } from '../../src/formats/specimens/read-grading.js';

const read = (content) => readGrading(typeof content === 'string' ? new TextEncoder().encode(content) : content);

/** All say that 5% passes 2.5, 30% passes 4, 80% passes 8 and everything 16. */
const TABLES = {
  plain: 'size,passing\n16,100\n8,80\n4,30\n2.5,5\n',
  'shuffled, with the columns swapped': '% finer,Opening\n30,4\n100,16\n5,2.5\n80,8\n',
  'a title, semicolons and decimal commas':
    'Probe 7;;\n\nSieb [mm];Durchgang [%]\n16;100,0\n8;80,0\n4;30,0\n2,5;5,0\n;\n',
  'UTF-16 with tabs': Buffer.from('\ufeffSieve (mm)\t% Passing\r\n16\t100\r\n8\t80\r\n4\t30\r\n2.5\t5\r\n', 'utf16le'),
  'blanks and a comment': '# size (mm)  % passing\n16  100\n8  80\n4  30\n2.5  5\n',
  'units in the fields': 'Sieve,Passing\n16 mm,100%\n8 mm,80 %\n4mm,30%\n2.5 mm,5%\nPan,0%\n',
  'units below the names': 'Sieve,Passing\nmm,%\n16,100\n8,80\n4,30\n2.5,5\n',
  'shares of 1': 'size,passing\n16,1\n8,0.8\n4,0.3\n2.5,0.05\n',
  'retained on each': 'size,% retained\n16,0\n8,20\n4,50\n2.5,25\npan,5\nTotal,100\n',
  'retained on each, without the pan': 'size,% retained\n16,0\n8,20\n4,50\n2.5,25\n',
  'retained in all': 'size,cumulative % retained\n16,0\n8,20\n4,70\n2.5,95\n',
  'retained in all, without saying so': 'size,retained\n16,0\n8,20\n4,70\n2.5,95\n0,100\n',
  'remarks, and the pan named last': 'mm,g retained,remark\n16,0,\n8,40,loss of 1 g\n4,100,\n2.5,50,\n,10,pan\n',
  masses: 'Sieve size (mm),Mass retained (g)\n16,0\n8,400\n4,1000\n2.5,500\nPan,100\n,2000\n',
  "a laboratory's sheet":
    'Sample,B-12\nDry mass (g),2000\nSieve No.,Opening (mm),Mass retained (g),% retained,% passing,Spec. max passing\n' +
    '5/8",16,0,0,100,100\n5/16",8,400,20,80,90\n#5,4,1000,50,30,45\n#8,2.5,500,25,5,10\nPan,-,100,5,,\nTotal,,2000,100,,\n',
};

describe('sieve tables', () => {
  it.each(Object.keys(TABLES))('reads %s', async (name) => {
    const { grading, warnings } = await read(TABLES[name]);
    expect(grading.sieves.map(({ size, passing }) => [size, passing])).toEqual([[2.5, 0.05], [4, 0.3], [8, 0.8], [16, 1]]); // prettier-ignore
    expect(warnings).toEqual([]);
  });

  it('keeps the unit, and brings several to millimetres', async () => {
    expect((await read('Size in µm,Passing\n600,100\n75,0')).grading).toMatchObject({
      unit: 'µm',
      sieves: [{ size: 75 }, { size: 600 }],
    });
    const { grading, warnings } = await read('Sieve,Passing\n1 1/2 in,100\nNo. 4 (4.75 mm),40\n600 µm,0');
    expect(grading).toMatchObject({ unit: 'mm', sieves: [{ size: 0.6 }, { size: 4.75 }, { size: 38.1 }] });
    expect(warnings).toEqual([expect.stringMatching(/converted to mm/)]);
  });

  it('says what it guessed or passed over', async () => {
    expect((await read('16,100\n8,40\n4,0')).warnings).toEqual([expect.stringMatching(/as passing/)]);
    expect((await read('sieve,retained\n4,60\n100,40')).warnings).toEqual([expect.stringMatching(/numbers of sieves/)]);
    expect((await read('size,passing\n32,\n16,100\n4,0')).warnings).toEqual([expect.stringMatching(/line 2/)]);
    expect((await read('size,retained\n16,0\n8,10\n4,40')).warnings).toEqual([
      expect.stringMatching(/each sieve's own/),
    ]);
  });

  it.each([
    ['size,passing\n16,100\n8,30\n4,60', /Lines 3 and 4 say that more passes/],
    ['size,passing\n16,100\n8,30\n8,20', /both the sieve 8/],
    ['size,passing\n16,140\n8,30', /Line 2 has 140/],
    ['size,passing\n16,100\n8,3o\n4,0', /Line 3 has "3o"/],
    ['size,passing\n16,100\n8,#DIV/0!\n4,0', /Line 3/],
    ['sieve,passing\n16,100\nNo. 4,30\n2,0', /Line 3 has "No. 4"/],
    ['Sieve No.,passing\n4,100\n8,30', /no column of sieve openings/],
    ['size,passing A,passing B\n16,100,100\n8,30,20', /could be the grading/],
    ['size,passing\n16,100\n4,75,30', /Line 3 has 3 fields/],
    ['size,retained\n16,0\n8,90\n4,60', /adds up to 150%/],
    ['16,0\n8,60\n4,40', /pass or are retained/],
    ['size,passing\n16,100', /fewer than two/],
    ['', /empty/],
    [Uint8Array.of(80, 75, 3, 4, 1, 2, 3), /Save the table as CSV/],
  ])('refuses %j', (table, message) =>
    expect(read(table)).rejects.toMatchObject({ code: 'invalid-input', message: expect.stringMatching(message) }),
  );

  it('gives a rising curve or a typed error for any damage', () => {
    const texts = Object.values(TABLES).filter((table) => typeof table === 'string');
    const patch = fc.constantFrom('', '-', '0', '9', '1e999', 'nan', '\n', ' ', ',', ';', '"', '#', '%', 'pan', 'µm');
    const damaged = fc.asyncProperty(
      fc.constantFrom(...texts),
      fc.noBias(fc.nat()),
      fc.nat(4),
      patch,
      async (text, at, cut, put) => {
        const outcome = await read(text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut)).catch(
          (error) => error,
        );
        if (outcome.code) return outcome.code === 'invalid-input';
        return outcome.grading.sieves.every(
          ({ size, passing }, i, all) =>
            size > (all[i - 1]?.size ?? 0) && passing >= (all[i - 1]?.passing ?? 0) && passing <= 1,
        );
      },
    );
    return fc.assert(damaged, { numRuns: 10 * Number(process.env.FUZZ_RUNS ?? 200) });
  });
});
