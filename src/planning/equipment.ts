// Writes a preset of equipment over a scenario's parameters.
import { InputError } from './input-error.js';
import { readsGroup } from './models/declarations.js';
import { parametersSchema } from './scenario-schema.js';
import { EQUIPMENT_PRESETS, type EquipmentName, type Preset } from './scenario/equipment-presets.js';
import type { WrittenParameters } from './scenario/parameters/index.js';
import { patched, without } from './scenario/patch.js';
import type { ScenarioFile } from './scenario/scenario.js';

type Equipped = Pick<ScenarioFile, 'model' | 'parameters' | 'antennaPatterns'>;

/** In the form of an edit to a stored scenario. */
export interface EquipmentChanges {
  resetParameters: string[];
  parameters: WrittenParameters;
}

/** These go whole, so that one terminal never keeps a part of another. */
const WHOLE_GROUPS = ['radio.terminal', 'wcn.aiming'];

function pathsIn(group: object, prefix = ''): string[] {
  return Object.entries(group).flatMap(([key, value]: [string, unknown]) => {
    const path = prefix + key;
    const isGroup = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isGroup && !WHOLE_GROUPS.includes(path) ? pathsIn(value, `${path}.`) : path;
  });
}

/** What any preset sets. */
const EQUIPMENT_PATHS = [...new Set(Object.values(EQUIPMENT_PRESETS).flatMap((preset) => pathsIn(preset)))];

/** The part of a preset that holds without frequency reuse. */
function linkOf({ radio: { minSinrDb, terminal, ...radio } }: Preset): WrittenParameters {
  const { beamwidthDeg, cost, powerDbm, ...gains } = terminal ?? {};
  return { radio: { ...radio, ...(terminal && { terminal: gains }) } };
}

/**
 * Clears what any preset sets, and then sets this one. A model that places no cells takes the link alone, and a
 * measured pattern keeps its own gain.
 */
export function equipmentChanges(
  { model, parameters, antennaPatterns = [] }: Equipped,
  name: EquipmentName,
): EquipmentChanges {
  if (!readsGroup(model, 'radio')) {
    const message = `The model ${model} has no radio, so it takes no equipment.`;
    throw new InputError({ code: 'INVALID_VALUE', field: 'equipment', message });
  }
  const preset = structuredClone(EQUIPMENT_PRESETS[name]);
  const pattern = antennaPatterns.find((one) => one.name === parameters?.radio?.antenna?.pattern);
  if (pattern?.gainDbi !== undefined) preset.radio.antennaGainDb = pattern.gainDbi;
  return { resetParameters: EQUIPMENT_PATHS, parameters: readsGroup(model, 'wcn') ? preset : linkOf(preset) };
}

export function equippedParameters(scenario: Equipped, name: EquipmentName): WrittenParameters {
  const { resetParameters, parameters } = equipmentChanges(scenario, name);
  const kept = resetParameters.reduce(
    (rest, path) => without(parametersSchema, rest, path),
    scenario.parameters ?? {},
  );
  return patched(parametersSchema, kept, parameters);
}
