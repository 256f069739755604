import { transformSync } from 'esbuild';
import ts from 'typescript';

function tighten(markup: string): string {
  return markup
    .replace(/>\n\s*/g, '>')
    .replace(/\n\s*(?=<|\/?>|$)/g, '')
    .replace(/\n\s*/g, ' ');
}

function minified({ tag, template }: ts.TaggedTemplateExpression): ts.TemplateLiteral {
  const { factory } = ts;
  const name = ts.isIdentifier(tag) ? tag.text : '';
  if (name === 'css' && ts.isNoSubstitutionTemplateLiteral(template)) {
    const { code } = transformSync(template.text, { loader: 'css', minify: true });
    return factory.createNoSubstitutionTemplateLiteral(code.trim());
  }
  if (name !== 'html' || !ts.isTemplateExpression(template)) return template;
  const spans = template.templateSpans.map(({ expression, literal }) => {
    const create = ts.isTemplateTail(literal) ? 'createTemplateTail' : 'createTemplateMiddle';
    return factory.createTemplateSpan(expression, factory[create](tighten(literal.text)));
  });
  return factory.createTemplateExpression(factory.createTemplateHead(tighten(template.head.text)), spans);
}

/** Strips the layout from Lit's `css` and `html` templates, which a user's minifier must leave as they are. */
export const minifyTemplates: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const visit = (node: ts.Node): ts.Node => {
    const visited = ts.visitEachChild(node, visit, context);
    return ts.isTaggedTemplateExpression(visited)
      ? ts.factory.updateTaggedTemplateExpression(visited, visited.tag, undefined, minified(visited))
      : visited;
  };
  return (file) => ts.visitEachChild(file, visit, context);
};
