export { openImage, type HostImageOptions } from '../../host/image.js';
export {
  imageFromBytes,
  newImage,
  type ImageOptions,
  type MemoryImage,
  type V7Image,
} from '../../system/image.js';
