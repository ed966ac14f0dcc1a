/** Images in host files. */
import { openHostDisk, type HostDiskOptions } from './disk/disk.js';
import { noteInput } from './inputs.js';
import { Image, type ImageOptions, type V7Image } from '../system/image.js';

export interface HostImageOptions extends ImageOptions, HostDiskOptions {}

/** Opens an image file, plain or gzip, for reading. Only a transaction opens it for writing. Close it after use. */
export function openImage(path: string, options: HostImageOptions = {}): V7Image {
  noteInput(path, options.name);
  return new Image(openHostDisk(path, options), options);
}
