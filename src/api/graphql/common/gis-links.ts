import { ObjectType } from 'type-graphql';
import type { ExportEnding } from '../../../formats/writers/exports.js';
import { Text } from './fields.js';

@ObjectType({ description: 'Addresses for GIS clients.' })
export class GisLinks {
  @Text('The landing page of OGC API - Features.') ogc: string;
  @Text('The TileJSON of its vector tiles.') tileJson: string;

  constructor(origin: string, path: string) {
    this.ogc = `${origin}/ogc/${path}`;
    this.tileJson = `${origin}/tiles/${path}`;
  }
}

@ObjectType({ description: 'Addresses of a plan as files.' })
export class ExportLinks {
  @Text('GeoJSON.') geoJson: string;
  @Text('GeoPackage.') geoPackage: string;
  @Text('KML.') kml: string;
  @Text('Open Fibre Data Standard 0.3.0.') ofds: string;
  @Text('The bill of materials as CSV.') billCsv: string;
  @Text('The bill of materials as XLSX.') billXlsx: string;
  @Text('The report, a page that prints well.') report: string;
  @Text('The construction pack as XLSX, for a plan with fiber.') constructionXlsx: string;

  constructor(origin: string, path: string) {
    const addressOf = (ending: ExportEnding): string => `${origin}/exports/${path}.${ending}`;
    [this.geoJson, this.geoPackage, this.kml, this.ofds, this.billCsv, this.billXlsx] = (
      ['geojson', 'gpkg', 'kml', 'ofds.json', 'csv', 'xlsx'] as const
    ).map(addressOf);
    [this.report, this.constructionXlsx] = ['html', 'build.xlsx'].map(
      (ending) => `${origin}/exports/${path}.${ending}`,
    );
  }
}
