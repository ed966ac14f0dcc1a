/**
 * The V7 side of a run. One tape carries a shell script, the driver, and then an archive for each
 * job. For each in turn the driver unpacks it, runs it, and writes its folder to a second tape.
 * It reports each step on the console, and needs no answer.
 */
import { V7ReferError } from '../../base/errors.js';
import { encodeTape, type TapeFile } from '../../pdp11/tape.js';
import { checkTapePath, createArchive, RECORD_BYTES } from '../tape/create.js';
import { MAX_PATH_BYTES } from '../tape/header.js';
import { readArchive, type TapeEntry } from '../tape/read.js';
import type { V7Job, V7JobResult } from './job.js';
import { JOBS_UNIT, RESULTS_UNIT, tapeNode, type Device } from './machine.js';

export const DEFAULT_TIMEOUT_SECONDS = 60;
/** V7's sleep takes an int. */
const MAX_TIMEOUT_SECONDS = 32_000;

const HOME = '/v7refer.run';
const JOB = '/usr/v7refer.job';
const WORK = 'w';

/** All that is ever typed at V7's shell. */
export const START_COMMAND = `mkdir ${HOME}; cd ${HOME}; /etc/mknod in ${tapeNode(JOBS_UNIT)}; tar xbf 20 in && exec sh driver 2>/dev/null`;

export interface DriverSettings {
  /** The word that starts each report, which no job can know. */
  readonly token: string;
  readonly date?: string;
  readonly devices: readonly Device[];
  /** Whether to leave the disks clean and up to date at the end. */
  readonly tidy: boolean;
}

/**
 * Signal 16 has no other use in V7. Sent to the console's process group, it ends a job that is late,
 * or the timer and stragglers of one that is not. If the driver ended, init would start multi-user mode.
 * The timer must not be the driver's child: it would start with the driver's trap, and V7's shell
 * mixes the status of any child that it reaps into that of the command it is waiting for.
 */
function driverScript({ token, date, devices, tidy }: DriverSettings): string {
  const rest = 'exec sleep 32000';
  const orFail = `2>&1 || { echo ${token} failed; ${rest}; }`;
  return `PATH=/usr/lib/refer:/bin:/usr/bin:.; export PATH
stty -lcase nl0 cr0
exec <plan
trap : 1 2 3 15
trap 'late=late' 16
/etc/mknod out ${tapeNode(RESULTS_UNIT)}
${devices.map(({ name, node }) => `/etc/mknod /dev/${name} ${node}`).join('\n')}
test -d /usr/bin || /etc/mount /dev/rp3 /usr ${orFail}
${date === undefined ? '' : `date ${date} >/dev/null`}
mkdir ${JOB} ${orFail}
cd ${JOB}
echo ${token} ready
while read seconds keys
do
	mkdir ${WORK} ${orFail}
	tar $keys 20 ${HOME}/in ${orFail}
	echo ${token} loaded
	late=
	sh -c "(sleep $seconds; exec kill -16 0) &"
	(cd ${WORK}; exec sh -c '. ../script' <../stdin >../stdout 2>../stderr)
	ending=$?$late
	kill -16 0
	echo ${token} ran $ending
	case $ending in *late)
		rm -rf ${WORK}
		for file in stdout stderr; do dd if=$file of=${HOME}/start count=256; mv ${HOME}/start $file; done
	esac
	rm -f script stdin
	tar cbf 20 ${HOME}/out * ${orFail}
	rm -rf *
	echo ${token} saved
done
${tidy ? `cd /; rm -rf ${JOB} ${HOME}; sync; /etc/umount /dev/rp3; sync; sleep 2` : ''}
echo ${token} done
${rest}
`;
}

export function timeoutOf({ timeoutSeconds = DEFAULT_TIMEOUT_SECONDS }: V7Job): number {
  if (timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS) return Math.ceil(timeoutSeconds);
  throw new V7ReferError('USAGE', `a time limit is from 1 to ${MAX_TIMEOUT_SECONDS} seconds`);
}

function jobArchive({ script, stdin = '', files = {}, modes = {}, mtime }: V7Job): Buffer {
  const inputs = Object.entries(files).map(([path, data]) => {
    if (path.startsWith('/'))
      throw new V7ReferError('BAD_NAME', `${path}: a job's files have relative paths`);
    checkTapePath(path, MAX_PATH_BYTES - `${WORK}/`.length);
    return { path: `${WORK}/${path}`, data, mtime, mode: Object.hasOwn(modes, path) ? modes[path] : 0o666 };
  });
  const lines = Buffer.concat([Buffer.from(script), Buffer.from('\n')]);
  return createArchive([{ path: 'script', data: lines }, { path: 'stdin', data: stdin }, ...inputs]);
}

/** The archives follow each other without tape marks: each tar reads to the end of its own last record. */
export function jobsTape(jobs: readonly V7Job[], settings: DriverSettings): Buffer {
  // A sleep of n ends at the nth tick of the seconds, which may be only n - 1 away.
  const plan = jobs.map((job) => `${timeoutOf(job) + 1} ${job.mtime === undefined ? 'xmbf' : 'xbf'}\n`);
  const driver = createArchive([
    { path: 'driver', data: driverScript(settings) },
    { path: 'plan', data: plan.join('') },
  ]);
  return encodeTape(Buffer.concat([driver, ...jobs.map(jobArchive)]), RECORD_BYTES);
}

/** What the console told of a job. */
export type Ending = Pick<V7JobResult, 'outcome' | 'status' | 'console'>;

/** Joins a job's ending with the folder that it left, if that reached the tape. */
export function resultOf(job: V7Job, ending: Ending, folder?: TapeFile): V7JobResult {
  const left = new Map<string, TapeEntry>();
  for (const entry of folder ? readArchive(folder, 'the tape of results') : []) {
    left.set(entry.path, left.get(entry.linkTo ?? '') ?? entry);
  }
  const given = new Map(Object.entries(job.files ?? {}));
  const changed = [...left]
    .filter(([path]) => path.startsWith(`${WORK}/`))
    .map(([path, entry]) => ({ ...entry, path: path.slice(`${WORK}/`.length) }))
    .filter(({ path, data }) => !given.has(path) || !data.equals(Buffer.from(given.get(path) ?? '')));
  return {
    ...ending,
    stdout: left.get('stdout')?.data ?? Buffer.alloc(0),
    stderr: left.get('stderr')?.data ?? Buffer.alloc(0),
    files: Object.fromEntries(changed.map(({ path, data }) => [path, data])),
    modes: Object.fromEntries(changed.map(({ path, mode }) => [path, mode])),
  };
}
