import type { ScenarioFile } from '../../planning/scenario/scenario.js';
import type { OsmData } from '../osm/osm-data.js';
import type { Remark, SourceLayer } from '../source.js';
import type { PatternFile } from './antenna-pattern.js';
import type { RasterFile } from './raster.js';

/** All that one file holds. */
export interface FileContent {
  format: string;
  layers: SourceLayer[];
  osm?: OsmData;
  scenario?: ScenarioFile;
  rasters?: RasterFile[];
  patterns?: PatternFile[];
  notes?: string[];
  remarks?: Remark[];
}
