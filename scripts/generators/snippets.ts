import { allDropIns, staticSnippet } from '../../core/dropins';
import type { GeneratedFiles } from '../generate';

export function generate(): GeneratedFiles {
  const entries = allDropIns().map((each) => [
    each.name,
    { prefix: each.prefix, description: each.description, body: staticSnippet(each).split('\n') },
  ]);
  return { 'snippets/mirtos-asm.json': `${JSON.stringify(Object.fromEntries(entries), undefined, 2)}\n` };
}
