/** The image that a command line names. */
import { V7ReferError } from '../../base/errors.js';
import { MemoryDisk } from '../../pdp11/disk.js';
import { readAll, type System } from '../../system/system.js';
import type { HostImageOptions } from '../image.js';
import { ImageOnHost, openImageOn } from './library.js';

class StreamedDisk extends MemoryDisk {
  override lock(): void {
    throw new V7ReferError('USAGE', 'an image from standard input can only be read; name its file');
  }
}

/** Opens an image file or, for `-`, the image on standard input. */
export function openOperand(host: System, disk: string, options: HostImageOptions): ImageOnHost {
  if (disk !== '-') return openImageOn(host, disk, options);
  return new ImageOnHost(new StreamedDisk('standard input', readAll(host.stdin)), options, host, '.');
}
