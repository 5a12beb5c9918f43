import { GraphQLJSON } from 'graphql-scalars';
import { Arg, Ctx, ID, InputType, Mutation, Query, Resolver } from 'type-graphql';
import { parseJson } from '../../../formats/text.js';
import { parametersSchema } from '../../../planning/scenario-schema.js';
import { siteOverrideSchema } from '../../../planning/scenario/patch.js';
import type { ModelName } from '../../../planning/scenario/scenario.js';
import { parseScenario } from '../../../planning/validate.js';
import { restoreVersion } from '../../../store/history.js';
import {
  createScenario,
  deleteScenario,
  editScenario,
  forkScenario,
  importScenario,
} from '../../../store/scenarios.js';
import { assertCanAddProjects } from '../../caller.js';
import { Model } from '../common/enums.js';
import { Deletion, DeletionResult, resultOf } from '../common/failure.js';
import { Flag, Id, NULLABLE, Text, Typed, Whole } from '../common/fields.js';
import { classFrom } from '../common/from-schema.js';
import type { Context } from '../context.js';
import { ScenarioView } from './scenario-view.js';

export const ParametersInput = classFrom(
  parametersSchema,
  'ParametersInput',
  'patch',
  'Parameters to set. What is left out stays. Null gives the default, unless the field says what null means.',
);
const SiteOverrideInput = classFrom(
  siteOverrideSchema,
  'SiteOverrideInput',
  'patch',
  "Values for one site in this scenario only. Null goes back to the inventory's value.",
);

@InputType()
class ScenarioSettings {
  @Text('Free text.', NULLABLE) description?: string | null;
  @Typed(() => ParametersInput, 'Parameters to set.', NULLABLE) parameters?: object | null;
  @Typed(() => [SiteOverrideInput], 'Sites to set differently from the inventory.', NULLABLE) siteOverrides?:
    { id: string }[] | null;
  @Text("The new version's message.", NULLABLE) message?: string | null;
}

@InputType()
class ScenarioChanges extends ScenarioSettings {
  @Id('The scenario.') scenarioId!: string;
  @Typed(() => Model, 'Another planning question.', NULLABLE) model?: ModelName | null;
  @Typed(
    () => [String],
    'Parameters that go back to their defaults, as paths such as "pon.nearFarM".',
    NULLABLE,
  )
  resetParameters?: string[] | null;
  @Typed(() => [String], 'Ids of sites whose overrides are dropped.', NULLABLE) clearSiteOverrides?:
    string[] | null;
}

@InputType({ description: "A scenario on a project's current inventory." })
class CreateScenarioInput extends ScenarioSettings {
  @Id('The project.') projectId!: string;
  @Text('A label for people.') name!: string;
  @Typed(() => Model, 'The planning question.', { defaultValue: 'PON_WCN' }) model!: ModelName;
}

@InputType({ description: 'Changes that make the next version.' })
class EditScenarioInput extends ScenarioChanges {
  @Whole(
    'The number of the version that the edit was made against. If it is stale, the edit fails with CONFLICT.',
  )
  expectedVersion!: number;
  @Text('A label for people.', NULLABLE) name?: string | null;
  @Flag('True moves it to the current inventory, now and at each edit. False keeps it where it is.', NULLABLE)
  followsInventory?: boolean | null;
}

@InputType({ description: 'A new scenario that starts from a version of another, with any changes.' })
class ForkScenarioInput extends ScenarioChanges {
  @Whole('The version to start from. The default is the latest.', NULLABLE) version?: number | null;
  @Text('A label for the fork.') name!: string;
}

@InputType({ description: 'An older version to bring back, as the next one.' })
class RestoreVersionInput {
  @Id('The scenario.') scenarioId!: string;
  @Whole("The version to bring back, such as the scenario's undoVersion or redoVersion.") version!: number;
  @Whole('The number of the latest version. If it is stale, the edit fails with CONFLICT.')
  expectedVersion!: number;
  @Text("The new version's message.", NULLABLE) message?: string | null;
}

export const ScenarioResult = resultOf('Scenario', () => ScenarioView);

@Resolver()
export class ScenarioResolver {
  @Query(() => ScenarioView, { nullable: true, description: 'The scenario with this id.' })
  async scenario(@Arg('id', () => ID) id: string, @Ctx() { lookup }: Context): Promise<ScenarioView | null> {
    const row = await lookup.scenario(id);
    return row && new ScenarioView(row);
  }

  @Mutation(() => ScenarioResult, { description: 'Makes a project and a scenario from a scenario file.' })
  async importScenario(
    @Arg('file', () => GraphQLJSON, { description: 'The file, as JSON or as its text.' }) file: unknown,
    @Ctx() { backend, caller }: Context,
  ): Promise<ScenarioView> {
    assertCanAddProjects(caller);
    const scenario = parseScenario(typeof file === 'string' ? parseJson(Buffer.from(file), 'file') : file);
    return new ScenarioView(
      await backend.database.transaction((queries) => importScenario(queries, scenario, caller.name)),
    );
  }

  @Mutation(() => ScenarioResult, { description: 'Adds a scenario to a project.' })
  async createScenario(
    @Arg('input', () => CreateScenarioInput) input: CreateScenarioInput,
    @Ctx() { backend, lookup, caller }: Context,
  ): Promise<ScenarioView> {
    await lookup.requireProject(input.projectId);
    return new ScenarioView(
      await backend.database.transaction((queries) => createScenario(queries, input, caller.name)),
    );
  }

  @Mutation(() => ScenarioResult, {
    description: 'Makes the next version of a scenario, unless nothing changes.',
  })
  async editScenario(
    @Arg('input', () => EditScenarioInput) input: EditScenarioInput,
    @Ctx() { backend, lookup, caller }: Context,
  ): Promise<ScenarioView> {
    await lookup.requireScenario(input.scenarioId);
    return new ScenarioView(
      await backend.database.transaction((queries) => editScenario(queries, input, caller.name)),
    );
  }

  @Mutation(() => ScenarioResult, {
    description:
      'Makes the next version from an older one. If the scenario follows the inventory, that goes back too, for all its followers.',
  })
  async restoreVersion(
    @Arg('input', () => RestoreVersionInput) input: RestoreVersionInput,
    @Ctx() { backend, lookup, caller }: Context,
  ): Promise<ScenarioView> {
    await lookup.requireScenario(input.scenarioId);
    return new ScenarioView(
      await backend.database.transaction((queries) => restoreVersion(queries, input, caller.name)),
    );
  }

  @Mutation(() => ScenarioResult, { description: 'Starts a new scenario from a version of another.' })
  async forkScenario(
    @Arg('input', () => ForkScenarioInput) input: ForkScenarioInput,
    @Ctx() { backend, lookup, caller }: Context,
  ): Promise<ScenarioView> {
    await lookup.requireScenario(input.scenarioId);
    return new ScenarioView(
      await backend.database.transaction((queries) => forkScenario(queries, input, caller.name)),
    );
  }

  @Mutation(() => DeletionResult, {
    description: 'Deletes a scenario with its versions, jobs and plans. Its forks stay.',
  })
  async deleteScenario(
    @Arg('id', () => ID) id: string,
    @Ctx() { backend, lookup }: Context,
  ): Promise<Deletion> {
    await lookup.requireScenario(id);
    return new Deletion(await backend.database.transaction((queries) => deleteScenario(queries, id)));
  }
}
