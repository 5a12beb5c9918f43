import { InputType } from 'type-graphql';
import { Id, NULLABLE, Whole } from '../common/fields.js';

@InputType({ description: 'One version of a scenario.' })
export class VersionRef {
  @Id('The scenario.') scenarioId!: string;
  @Whole("The version's number. The default is the latest.", NULLABLE) version?: number | null;
}
