// What the common functions of JavaScript, Python, Ruby, Perl and PHP do.
import { HOLE } from '../holes.ts';
import { lookUpIn } from '../programs/program.ts';
import type { Call } from './call.ts';
import { FILE_CALLS } from './file-calls.ts';
import { PROCESS_CALLS } from './process-calls.ts';
import { unknownCall, VALUE_CALLS } from './value-calls.ts';
import { textOf, type Value } from './values.ts';

const functionNamed = lookUpIn(() => [FILE_CALLS, PROCESS_CALLS, VALUE_CALLS]);

export function call(details: Call): Value {
  const { name, args } = details;
  return (functionNamed(name) ?? unknownCall)(details, textOf(args[0]), textOf(args[1])) ?? HOLE;
}
