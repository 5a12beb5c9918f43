import { equippedParameters } from '../../planning/equipment.js';
import { readsGroup } from '../../planning/models/declarations.js';
import { EQUIPMENT_SUMMARIES, type EquipmentName } from '../../planning/scenario/equipment-presets.js';
import type { WrittenParameters } from '../../planning/scenario/parameters/index.js';
import type { ModelName, ScenarioFile } from '../../planning/scenario/scenario.js';
import type { ReportBuilder } from './report.js';

/** The other models could not plan for the speeds and the aiming of fixed wireless. */
export const equipmentOfExtract = (model: ModelName): EquipmentName | undefined =>
  readsGroup(model, 'wcn') ? 'fixed-wireless' : undefined;

/** A new scenario's parameters with the preset written over them, which the report names. */
export function withEquipment(
  scenario: Pick<ScenarioFile, 'model' | 'parameters' | 'antennaPatterns'>,
  name: EquipmentName | undefined,
  report: ReportBuilder,
): WrittenParameters | undefined {
  const { model, parameters } = scenario;
  if (!name) return parameters;
  const equipped = equippedParameters(scenario, name);
  const message = readsGroup(model, 'wcn')
    ? `The equipment is ${name}: ${EQUIPMENT_SUMMARIES[name]}. Its typical figures are in the parameters, with frequency reuse. Choose another with --equipment, or under Radio on the map.`
    : `The model ${model} has no frequency reuse, so it takes only the band, powers, gains, losses and layers of the equipment ${name}.`;
  report.add('NOTED', 'EQUIPMENT', message);
  return equipped;
}
