import { allSnippets } from '../../core/dropins';
import type { GeneratedFiles } from '../generate';

export function generate(): GeneratedFiles {
  const entries = allSnippets().map(({ name, prefix, description, body }) => [
    name,
    { prefix, description, body: body.split('\n') },
  ]);
  return { 'snippets/mirtos-asm.json': `${JSON.stringify(Object.fromEntries(entries), undefined, 2)}\n` };
}
