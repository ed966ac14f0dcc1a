/** A library's public API as one module of declarations: its exports, and every type that they mention. */
import { dirname } from 'node:path';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true });

function isPrivate(member) {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) !== 0;
}

/** A class is seen by its public members. Of one that is not exported, nobody can call the constructor. */
function visible(declaration, isExported) {
  if (!ts.isClassDeclaration(declaration)) return declaration;
  const { modifiers, name, typeParameters, heritageClauses, members } = declaration;
  const shown = members.filter((it) => !isPrivate(it) && (isExported || !ts.isConstructorDeclaration(it)));
  return ts.factory.updateClassDeclaration(
    declaration,
    modifiers,
    name,
    typeParameters,
    heritageClauses,
    shown,
  );
}

/** Constants whose types spell out their values: prose and a version are no part of the API, but keys are. */
function loosened(checker, symbol) {
  const keys = () => checker.getPropertiesOfType(checker.getTypeOfSymbol(symbol)).map(({ name }) => name);
  const table = (value) =>
    `{\n${keys()
      .sort()
      .map((key) => `    readonly '${key}': ${value};\n`)
      .join('')}}`;
  const type = { VERSION: () => 'string', DEFECTS: () => table('Defect') };
  return Object.hasOwn(type, symbol.name)
    ? `declare const ${symbol.name}: ${type[symbol.name]()};`
    : undefined;
}

export function publicApi(entry) {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const real = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const publicSymbols = new Set(exported.map(real));
  const reached = new Set(publicSymbols);
  const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
  const isOurs = (node) =>
    !ts.isSourceFile(node) &&
    ts.isSourceFile(statementOf(node).parent) &&
    node.getSourceFile().fileName.startsWith(dirname(entry));
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && real(symbol).declarations?.some(isOurs)) reached.add(real(symbol));
    ts.forEachChild(node, follow);
  };
  const texts = [];
  for (const symbol of reached) {
    const text = symbol.declarations.map((declaration) => {
      const node = visible(statementOf(declaration), publicSymbols.has(symbol));
      follow(node);
      const printed = printer.printNode(ts.EmitHint.Unspecified, node, declaration.getSourceFile());
      return printed.replace(/^export /, '').replace(/import\("[^"]*"\)\./g, '');
    });
    texts.push([symbol.name, loosened(checker, symbol) ?? text.join('\n')]);
  }
  const names = exported.map((symbol) =>
    real(symbol).name === symbol.name ? symbol.name : `${real(symbol).name} as ${symbol.name}`,
  );
  const declarations = texts.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, text]) => text);
  return `${declarations.join('\n')}\nexport {\n${names
    .sort()
    .map((name) => `    ${name},\n`)
    .join('')}};\n`;
}
