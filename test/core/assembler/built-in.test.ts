import { expect, test } from 'vitest';
import { builtInSource } from '../../../core/assembler/sources/built-in';
import { type Item, parsedFile } from '../../../core/assembler/sources/parsed-file';
import { readAssignment } from '../../../core/assembler/syntax/assignment';
import { Scanner } from '../../../core/assembler/syntax/scanner';
import { BUILT_IN_FILES } from '../../../core/mirtos';

const shapeOf = ({ statement, place }: Item) => ({ statement, place });

test.each(BUILT_IN_FILES.map((file) => [file.name, file] as const))(
  'the statements of %s are those that parsing its text gives',
  (_, file) => {
    const source = builtInSource(file);
    const parsed = parsedFile(source.path, { text: file.text, encoding: 'utf-8' });
    for (const { statement } of parsed.items) {
      statement.operands = readAssignment(new Scanner(statement.text, statement.nameEnd), statement);
    }
    expect(source.items.map(shapeOf)).toEqual(parsed.items.map(shapeOf));
    expect(source.lines).toEqual(parsed.lines);
  },
);
