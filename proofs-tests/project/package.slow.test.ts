import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { exportEntries } from '../../.build/entries.js';
import { root, scratch } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';

/** Runs a program as if from a user's shell, without what `npm run` has put in the environment. */
function run(cwd, program, ...args) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
    ),
  );
  const ran = spawnSync(program, args, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (ran.status !== 0)
    throw new Error(`${program} ${args.join(' ')}\n${ran.error ?? ''}${ran.stdout}${ran.stderr}`);
  return ran.stdout;
}

const ownTool = (name) => join(root, 'node_modules', '.bin', name);

/** A repository of the checkout's files as they are now. Building there leaves this dist/ to the other tests. */
function cleanCopy() {
  const copy = scratch();
  const files = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files)
    if (file !== '' && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  run(copy, 'git', 'init', '--quiet');
  run(copy, 'git', 'add', '--all');
  run(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '--message=Copy',
  );
  return copy;
}

function install(what, files = {}) {
  const project = scratch({
    'package.json': JSON.stringify({ name: 'user', private: true, type: 'module' }),
    'factorial.wat': readFileSync(join(root, 'docs/examples/factorial.wat')),
    ...files,
  });
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', what);
  return project;
}

const factorialOf20 = (project) =>
  run(project, 'node_modules/.bin/vdash', 'run', 'factorial.wat', '--invoke', 'fac', '20');

needs(tool('git')).describe('the package', () => {
  describe('from npm pack', () => {
    let tarball;
    let project;
    beforeAll(() => {
      const copy = cleanCopy();
      symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
      tarball = join(copy, run(copy, 'npm', 'pack', '--silent').trim().split('\n').at(-1));
      const imports = exportEntries().map(
        ({ specifier }, i) => `export * as export${i} from '${specifier}';`,
      );
      project = install(tarball, {
        'main.ts': readFileSync(new URL('user-project.ts.txt', import.meta.url)),
        'everything.ts': imports.join('\n'),
        'tsconfig.json': JSON.stringify({
          compilerOptions: {
            strict: true,
            target: 'es2022',
            module: 'nodenext',
            types: [],
            skipLibCheck: false,
          },
        }),
      });
    });

    test('runs a module', () => {
      expect(factorialOf20(project)).toBe('2432902008176640000 : i64\n');
    });

    test('serves a strict TypeScript project, with the declarations of every export', () => {
      run(project, ownTool('tsc'));
      expect(run(project, process.execPath, 'main.js')).toBe('42\nmalformed\n');
      expect(run(project, process.execPath, 'everything.js')).toBe('');
    });

    test('has a main export that needs nothing of Node', async () => {
      const bundled = await build({
        absWorkingDir: project,
        entryPoints: ['main.ts'],
        bundle: true,
        platform: 'browser',
        format: 'esm',
        write: false,
        logLevel: 'silent',
      });
      expect(bundled.errors).toEqual([]);
    });

    test('carries the licences of the packages that it bundles', () => {
      const licences = readFileSync(
        join(project, 'node_modules/vdash/dist/THIRD-PARTY-LICENSES.txt'),
        'utf8',
      );
      for (const name of ['commander', 'picocolors', 'ts-pattern'])
        expect(licences).toContain(readFileSync(join(root, 'node_modules', name, 'LICENSE'), 'utf8').trim());
    });

    test('passes publint', () => {
      expect(run(root, ownTool('publint'), 'run', tarball, '--strict')).not.toMatch(/Errors:|Warnings:/);
    });

    test('passes arethetypeswrong as an ES module', () => {
      expect(run(root, ownTool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed')).toContain(
        '(ESM)',
      );
    });
  });

  test('installs from a git URL and runs a module', () => {
    const project = install(`git+${pathToFileURL(cleanCopy())}`);
    expect(factorialOf20(project)).toBe('2432902008176640000 : i64\n');
  });
});
