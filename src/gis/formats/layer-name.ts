import { isFile } from '../../base/paths.js';

const WITH_LAYER = /^(.*\.(?:gpkg|zip)):([^:]+)$/i;

/** The file that a name such as `reserves.gpkg:parks` stands for. The commands use this too, so it loads no GIS library. */
export function fileOf(written: string): string {
  return isFile(written) ? written : (WITH_LAYER.exec(written)?.[1] ?? written);
}
