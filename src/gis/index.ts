// The entry of a bundle of its own, so that the solver's single file holds none of the GIS libraries.
export { useGdalIn } from './gdal/start.js';
export { drawnUnits, mapFile, readGround } from './ground.js';
export { prepareProject } from './prepare/prepare.js';
