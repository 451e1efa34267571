import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { expectMainJob, installInto, ROOT, temporaryFolder } from './support.js';

/** npm installs the development dependencies and builds everything. */
const TIMEOUT = 480_000;

test('installed from a git URL, it builds itself and runs the main job', { timeout: TIMEOUT }, async (context) => {
  const git = needProgram(context, 'git');
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // A repository of the files as they are now, committed or not.
  const repository = join(folder, 'repository');
  for (const name of readdirSync(ROOT)) {
    if (!['.git', 'node_modules', 'dist', 'build', 'out', 'examples'].includes(name))
      cpSync(join(ROOT, name), join(repository, name), { recursive: true });
  }
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'].flatMap((one) => [
    '-c',
    one,
  ]);
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) {
    execFileSync(git, [...settings, ...args], { cwd: repository, stdio: 'pipe' });
  }

  const project = join(folder, 'project');
  await installInto(project, `git+${pathToFileURL(repository)}`);
  await expectMainJob(project);
  for (const file of ['browser/index.js', 'web/index.html', 'types/node.d.ts']) {
    expect(existsSync(join(project, 'node_modules/harmonic-remesh/dist', file)), file).toBe(true);
  }
});
