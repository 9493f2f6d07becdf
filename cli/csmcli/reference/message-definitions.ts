/** Reads messages from their source, since a message's function cannot be run without its facts. */
import ts from "typescript";

export interface Definition {
  id: string;
  /** With each fact as <its name>, and wording that varies as [one / other]. */
  text: string;
  /** The words of its `@cause` and `@remedy` tags, which add what the text leaves out. */
  cause: string | undefined;
  remedy: string | undefined;
}

const MESSAGE_ID = /^IWN[A-Z]\d{4}[IWE]$/;

/** What each name stands for: a constant of the file, or an argument that has been worded. */
type Scope = ReadonlyMap<string, ts.Expression | string>;

const placeholder = (name: string) =>
  `<${name.replace(/(?<=[a-z\d])[A-Z]/g, " $&").toLowerCase()}>`;

/** Follows a name, or a property of a constant, to its value. */
function valueOf(node: ts.Node | undefined, scope: Scope): ts.Node | string | undefined {
  if (node && ts.isIdentifier(node)) return scope.get(node.text);
  if (!node || !ts.isPropertyAccessExpression(node)) return node;
  const owner = valueOf(node.expression, scope);
  if (typeof owner !== "object" || !ts.isObjectLiteralExpression(owner)) return undefined;
  const entries = owner.properties.filter(ts.isPropertyAssignment);
  return entries.find(({ name }) => name.getText() === node.name.text)?.initializer;
}

function functionAt(node: ts.Node | undefined, scope: Scope) {
  const meant = valueOf(node, scope);
  return typeof meant === "object" && ts.isArrowFunction(meant) ? meant : undefined;
}

const resultOf = ({ body }: ts.ArrowFunction) =>
  ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement)?.expression : body;

function inside({ parameters }: ts.ArrowFunction, given: readonly ts.Expression[], scope: Scope) {
  const inner = new Map(scope);
  for (const [at, { name }] of parameters.entries()) {
    if (ts.isIdentifier(name))
      inner.set(name.text, wording(given[at], scope) || placeholder(name.text));
  }
  return inner;
}

function callWording({ expression: callee, arguments: given }: ts.CallExpression, scope: Scope) {
  const helper = functionAt(callee, scope);
  if (helper) return wording(resultOf(helper), inside(helper, given, scope));
  const [first = "", noun, plural] = given.map((one) => wording(one, scope));
  if (callee.getText() === "count") return `<number> ${plural ?? `${noun ?? ""}s`}`;
  const isMethod = ts.isPropertyAccessExpression(callee) && callee.expression.getText() !== "Math";
  return isMethod && callee.name.text !== "stringify" ? wording(callee.expression, scope) : first;
}

function wording(node: ts.Node | undefined, scope: Scope): string {
  const of = (part: ts.Node) => wording(part, scope);
  if (!node) return "";
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.map((span) => of(span.expression) + span.literal.text);
    return node.head.text + spans.join("");
  }
  if (ts.isIdentifier(node)) {
    const meant = scope.get(node.text);
    return (typeof meant === "object" ? of(meant) : meant) || placeholder(node.text);
  }
  if (ts.isConditionalExpression(node)) {
    return `[${[node.whenTrue, node.whenFalse].map(of).filter(Boolean).join(" / ")}]`;
  }
  if (ts.isCallExpression(node)) return callWording(node, scope);
  if (ts.isPropertyAccessExpression(node)) return placeholder(node.name.text);
  if (ts.isElementAccessExpression(node)) return of(node.argumentExpression);
  // Arithmetic turns milliseconds into the unit that the text names.
  if (ts.isBinaryExpression(node)) return of(node.left).replace(" ms>", ">");
  if (ts.isParenthesizedExpression(node)) return of(node.expression);
  if (ts.isNewExpression(node)) return wording(node.arguments?.[0], scope);
  return "";
}

/** The text of `message(id, text)`, or of a call to a helper that ends in one. */
function textOf(call: ts.Node | undefined, scope: Scope): string {
  if (!call || !ts.isCallExpression(call)) return "";
  const text = functionAt(call.arguments.at(-1), scope);
  if (text) return wording(resultOf(text), scope);
  const helper = functionAt(call.expression, scope);
  return helper ? textOf(resultOf(helper), inside(helper, call.arguments, scope)) : "";
}

function tagOf(id: ts.Node, name: string) {
  const entry = ts.findAncestor(id, (at) => ts.isPropertyAssignment(at) || ts.isClassElement(at));
  const tag = entry && ts.getJSDocTags(entry).find(({ tagName }) => tagName.text === name);
  return ts.getTextOfJSDocComment(tag?.comment)?.replace(/\s+/g, " ");
}

export function definitionsIn(source: string): Definition[] {
  const file = ts.createSourceFile("messages.ts", source, ts.ScriptTarget.Latest, true);
  const constants = file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .flatMap(({ name, initializer }) =>
      initializer ? [[name.getText(), initializer] as const] : [],
    );
  const scope = new Map(constants);

  const found: Definition[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isStringLiteral(node) && MESSAGE_ID.test(node.text)) {
      const [cause, remedy] = [tagOf(node, "cause"), tagOf(node, "remedy")];
      found.push({ id: node.text, text: textOf(node.parent, scope), cause, remedy });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
}
