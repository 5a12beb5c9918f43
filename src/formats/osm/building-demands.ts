// Each building as a demand of its own, to measure a plan that was made for the clusters.
import type { Site } from '../../planning/scenario/features.js';
import { importOptionsSchema, type WrittenImportOptions } from '../import/options.js';
import { ReportBuilder } from '../import/report.js';
import { readFile } from '../readers/read-file.js';
import { unreadable, type SourceFile } from '../source.js';
import { trafficMbps } from './estimated-demands.js';
import { surveyOf } from './survey.js';
import { inhabited } from './town.js';

/** The buildings that an import of the extract with these options clusters into its demands, in EPSG:4326. */
export async function buildingDemands(
  extract: SourceFile,
  written: Pick<WrittenImportOptions, 'estimates' | 'environment'> = {},
): Promise<Site[]> {
  const options = importOptionsSchema.parse(written);
  const { osm, format } = await readFile(extract, [extract], options);
  if (!osm) throw unreadable(extract.name, 'is no OpenStreetMap extract.');
  const { estimates, environment } = options;
  const { places, environments } = surveyOf(osm, {
    file: { name: extract.name, format },
    crs: 'EPSG:4326',
    boundary: [],
    estimates,
    environment,
    report: new ReportBuilder(),
  });
  return inhabited({ places, estimates }).map((place) => ({
    id: `building-${place.id}`,
    roles: ['DEMAND'],
    x: place.point[0],
    y: place.point[1],
    demandMbps: trafficMbps(place, estimates),
    premises: place.premises,
    subscribers: place.premises * estimates.takeUp,
    environment: environments.at(place.flat),
  }));
}
