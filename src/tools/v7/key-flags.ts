/** The flags that say whose index it is to be: mkey, inv and pubindex share them. */
import { STOP_LISTS } from '../../index/keys/common-words.js';
import { YEARS, type KeyOptions } from '../../index/keys/rules.js';
import { machineNamed } from '../../index/lesk/machines.js';
import { usageError, type Draft, type Flag, type Handlers } from '../flags.js';

function oneOf<T extends string>(flag: Flag, choices: readonly T[]): T {
  const value = flag.value();
  const choice = choices.find((each) => each === value.toLowerCase());
  if (choice === undefined) throw usageError(`${flag.name}: '${value}' is not one of ${choices.join(', ')}`);
  return choice;
}

export function machineFlag(options: Draft<Pick<KeyOptions, 'machine'>>): Handlers {
  return { '--machine': (flag) => (options.machine = machineNamed(flag.value()).name) };
}

/** Those that choose the words to drop. */
export function wordFlags(options: Draft<KeyOptions>): Handlers {
  return {
    ...machineFlag(options),
    '--stop-list': (flag) => (options.stopList = oneOf(flag, STOP_LISTS)),
    '--years': (flag) => (options.years = oneOf(flag, YEARS)),
    c: (flag) => (options.commonFile = flag.value()),
  };
}
