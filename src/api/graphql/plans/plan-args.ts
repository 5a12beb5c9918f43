import { ArgsType, InputType } from 'type-graphql';
import { Flag, Id, NULLABLE, Real, Whole } from '../common/fields.js';

@ArgsType()
@InputType()
export class PlanFilterArgs {
  @Real('Only a plan at this G_ρ.', NULLABLE) growthRatio?: number | null;
  @Flag('Only a plan in this cooperation mode.', NULLABLE) cooperation?: boolean | null;
}

@InputType({
  description: "A plan by its id, or a scenario's latest plan among those that fit the other fields.",
})
export class PlanRef extends PlanFilterArgs {
  @Id('The plan.', NULLABLE) id?: string | null;
  @Id('The scenario.', NULLABLE) scenarioId?: string | null;
  @Whole('Only a plan of the version with this number.', NULLABLE) version?: number | null;
}
