import { groupBy, sumOf } from '../../planning/collections.js';
import { counted } from '../../planning/wording.js';
import { shapesOf } from '../import/shapes.js';
import { leftOut, type SourceFeature, type SourceFile } from '../source.js';
import type { FileContent } from './file-content.js';
import { readGdalLayers } from './gdal-layers.js';

const LETTERING = /AcDb(M?Text|Attribute|Hatch|\w*Dimension|M?Leader|Trace|Face)/;
const DRAWING_FIELDS = ['Layer', 'PaperSpace', 'SubClasses', 'Linetype', 'EntityHandle'];

/** A circle is a symbol, such as a manhole, and no ring of duct. */
function asPlant({ row, geometry, properties }: SourceFeature): SourceFeature {
  const own = Object.entries(properties).filter(([name]) => !DRAWING_FIELDS.includes(name));
  const ring =
    geometry && /AcDbCircle$/.test(String(properties.SubClasses))
      ? shapesOf(geometry).lines[0]?.slice(1)
      : undefined;
  const centre = ring && [0, 1].map((axis) => sumOf(ring, (point) => point[axis]) / ring.length);
  return {
    row,
    geometry: centre ? { type: 'Point', coordinates: centre } : geometry,
    properties: Object.fromEntries(own),
  };
}

/** A layer for each of the drawing's. A block is a point where it is inserted. */
export async function readDxf({ name, bytes }: SourceFile): Promise<FileContent> {
  const all = await readGdalLayers({
    fileName: name,
    format: 'DXF',
    driver: 'DXF',
    parts: { 'data.dxf': bytes },
    config: { DXF_INLINE_BLOCKS: 'FALSE' },
  });
  const entities = all.find((layer) => layer.name === 'entities')?.features ?? [];
  const isPlant = ({ properties }: SourceFeature): boolean =>
    !properties.PaperSpace && !LETTERING.test(String(properties.SubClasses));
  const kept = entities.filter(isPlant);
  const layers = [...groupBy(kept, ({ properties }) => String(properties.Layer))].map(([layer, own]) => ({
    name: layer,
    crs: null,
    features: own.map(asPlant),
  }));
  const count = entities.length - kept.length;
  return {
    format: 'DXF',
    layers,
    remarks:
      count > 0
        ? [leftOut(`Texts, hatches, dimensions and paper space were left out: ${counted(count, 'item')}.`)]
        : [],
  };
}
