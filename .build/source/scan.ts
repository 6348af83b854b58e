/**
 * Reads vdash's own source with TypeScript's parser.
 *
 * @module
 */
import { posix } from 'node:path';
import ts from 'typescript';
import { readDocComment } from './doc-tags.js';
import type { Declaration } from '../../src/tools/spec/rule-index.js';
import type { Literal } from './two-way.js';

type Found = Declaration & { readonly entries: string[] };

interface Scanned {
  readonly declarations: Found[];
  readonly literals: Literal[];
  /** Where each imported name comes from. A namespace has no `name`. */
  readonly imports: Map<string, { file: string; name: string | undefined }>;
  /** Properties that are named like an entry of the book, with their value if it is `f` or `space.f`. */
  readonly bindings: { entry: string; value: string | undefined; property: Found }[];
}

/** What a node declares, if it can carry a doc comment. */
function nameOf(node: ts.Node): string | undefined {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0]?.name.getText();
  const named =
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElement(node);
  if (!named || !node.name) return undefined;
  return 'text' in node.name ? node.name.text : node.name.getText();
}

function recordImport(node: ts.ImportDeclaration, from: string, imports: Scanned['imports']): void {
  const file = posix.join(from, '..', node.moduleSpecifier.getText().slice(1, -1)).replace(/\.js$/, '.ts');
  const bound = node.importClause?.namedBindings;
  if (bound && ts.isNamespaceImport(bound)) imports.set(bound.name.text, { file, name: undefined });
  else
    for (const { name, propertyName } of bound?.elements ?? [])
      imports.set(name.text, { file, name: (propertyName ?? name).text });
}

function scanFile(file: string, text: string, entries: ReadonlySet<string>): Scanned {
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const root = ts.createSourceFile(
    file,
    text,
    { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode },
    true,
  );
  const scanned: Scanned = { declarations: [], literals: [], imports: new Map(), bindings: [] };
  const lineOf = (node: ts.Node) => root.getLineAndCharacterOfPosition(node.getStart()).line + 1;
  const seen = new Set<number>();

  function declare(node: ts.Node, name: string, comments: readonly string[]): Found {
    const read = comments.map(readDocComment);
    const indent = ' '.repeat(root.getLineAndCharacterOfPosition(node.getStart()).character);
    const code = node === root ? '' : node.getText().replaceAll(`\n${indent}`, '\n');
    const [doc, tags] = [read.at(-1)?.doc ?? '', read.flatMap((each) => each.tags)];
    const found = { file, line: node === root ? 1 : lineOf(node), name, doc, code, tags, entries: [] };
    scanned.declarations.push(found);
    return found;
  }

  /** A node and its first child begin at the same place. The comments there are the outer one's. */
  function docCommentsOn(node: ts.Node): string[] {
    if (seen.has(node.pos)) return [];
    seen.add(node.pos);
    return (ts.getLeadingCommentRanges(text, node.pos) ?? [])
      .map(({ pos, end }) => text.slice(pos, end))
      .filter((comment) => comment.startsWith('/**'));
  }

  function visit(node: ts.Node, owner: string | undefined): void {
    const all = docCommentsOn(node);
    const ofModule = all.filter((comment) => /\s@module\s/.test(comment));
    const comments = all.filter((comment) => !ofModule.includes(comment));
    if (ofModule.length > 0) declare(root, posix.basename(file), ofModule);
    const own = nameOf(node);
    const isEntry = own !== undefined && entries.has(own) && ts.isObjectLiteralExpression(node.parent);
    const name = isEntry ? own : [owner, own].filter((part) => part !== undefined).join('.') || undefined;
    if (comments.length > 0 || isEntry || (own !== undefined && node.parent === root)) {
      const property = declare(node, name ?? posix.basename(file), comments);
      const written = (ts.isPropertyAssignment(node) ? node.initializer : node).getText();
      const value = /^[\w$]+(\.[\w$]+)?$/.test(written) ? written : undefined;
      if (isEntry) scanned.bindings.push({ entry: own, value, property });
    }
    if (ts.isImportDeclaration(node)) return recordImport(node, file, scanned.imports);
    // A type such as `Instr_ok/${K}` names entries of the book, and no rule is cited by it.
    if (ts.isTemplateLiteralTypeNode(node)) return;
    if ((ts.isStringLiteralLike(node) || ts.isTemplateHead(node)) && /^[A-Z]/.test(node.text))
      scanned.literals.push({
        file,
        line: lineOf(node),
        text: node.text,
        isTemplate: ts.isTemplateHead(node),
      });
    node.forEachChild((child) => visit(child, name));
  }

  root.forEachChild((child) => visit(child, undefined));
  return scanned;
}

/** The declaration that `f` or `space.f` refers to in a file. */
function resolve(files: ReadonlyMap<string, Scanned>, file: string, value: string): Found | undefined {
  const [head = '', member] = value.split('.');
  const imported = files.get(file)?.imports.get(head);
  const name = imported ? [imported.name, member].filter((part) => part !== undefined).join('.') : value;
  return files.get(imported?.file ?? file)?.declarations.find((each) => each.name === name);
}

/** The embedding's entry points have no SpecTec, and are found by their names instead of by tags. */
const isEntryPoint = ({ file, code }: Declaration): boolean =>
  file.startsWith('src/embedding/') && /^export (function|const) /.test(code);

/**
 * Finds the tagged declarations of `sources`, which are texts by their paths, and the strings that may be
 * rule names. `book` tells which names are entries of the rule book.
 */
export function scanSource(
  sources: ReadonlyMap<string, string>,
  book: object,
): { declarations: Declaration[]; literals: Literal[] } {
  const values = new Map<string, unknown>(Object.entries(book));
  const entries = new Set(values.keys());
  const files = new Map([...sources].map(([file, text]) => [file, scanFile(file, text, entries)]));
  for (const [file, { bindings }] of files) {
    for (const { entry, value, property } of file.startsWith('src/tools/') ? [] : bindings) {
      const target = (value === undefined ? undefined : resolve(files, file, value)) ?? property;
      // Other tables are keyed by rule names too. An entry's declaration is tagged, or is the book's function.
      const actual = values.get(entry);
      const isActual = typeof actual === 'function' && `.${target.name}`.endsWith(`.${actual.name}`);
      if ((target.tags.length > 0 || isActual) && !target.entries.includes(entry)) target.entries.push(entry);
    }
  }
  return {
    declarations: [...files.values()]
      .flatMap(({ declarations }) => declarations)
      .filter((each) => each.tags.length > 0 || each.entries.length > 0 || isEntryPoint(each)),
    literals: [...files.values()].flatMap(({ literals }) => literals),
  };
}
