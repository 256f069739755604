interface HtmlPolicy {
  createHTML(text: string): string;
  createScript(text: string): string;
  createScriptURL(text: string): string;
}

let policy: HtmlPolicy | undefined;

/** Vouches, under Trusted Types, for a reply of the page's own server. It throws if the page does not allow this policy. */
export function replyPolicy(): HtmlPolicy {
  const same = (text: string): string => text;
  const rules = { createHTML: same, createScript: same, createScriptURL: same };
  const { trustedTypes } = globalThis as {
    trustedTypes?: { createPolicy(name: string, rules: HtmlPolicy): HtmlPolicy };
  };
  return (policy ??= trustedTypes?.createPolicy('upload-progress', rules) ?? rules);
}

/** Markup as a document that runs and loads nothing, unless the page's security policy forbids that. */
export function parsePage(text: string): Document | undefined {
  try {
    return new DOMParser().parseFromString(replyPolicy().createHTML(text), 'text/html');
  } catch {
    return undefined;
  }
}

/** As `querySelectorAll`, and also in templates, where a Turbo stream has its content. */
export function findAll(root: ParentNode, selector: string): Element[] {
  const inTemplates = [...root.querySelectorAll('template')].flatMap(({ content }) => findAll(content, selector));
  return [...root.querySelectorAll(selector), ...inTemplates];
}
