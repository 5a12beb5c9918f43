import { Arg, Ctx, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Token } from '../../../store/generated/client.js';
import { createToken, listTokens, revokeToken, TOKEN_ROLES, type NewToken } from '../../../store/tokens.js';
import { assertCanManageTokens, type Caller } from '../../caller.js';
import { resultOf } from '../common/failure.js';
import { enumOf, Flag, Id, NULLABLE, Text, Time, Typed } from '../common/fields.js';
import type { Context } from '../context.js';

const TokenRole = enumOf(
  TOKEN_ROLES,
  'TokenRole',
  'A VIEWER reads. A PLANNER also edits, imports and solves.',
);

@ObjectType('Caller', { description: 'Who a request is from.' })
class CallerView {
  @Text("The token's name; null without sign-in.", NULLABLE) name!: string | null;
  @Flag('Whether they may change things.') canPlan!: boolean;
  @Typed(() => [ID], 'The projects that they are limited to; null for all.', NULLABLE) projectIds!:
    string[] | null;
}

@ObjectType('Token', { description: 'An access token.' })
class TokenView {
  @Id('Its id.') id!: string;
  @Text('Whose it is. Versions record it as their author.') name!: string;
  @Typed(() => TokenRole, 'What it may do.') role!: string;
  @Typed(() => [ID], 'The projects that it is limited to; empty for all.') projectIds!: string[];
  @Time('When it was made.') createdAt!: Date;
  @Time('When it was revoked.', NULLABLE) revokedAt!: Date | null;
  @Text('The secret to send. Only createToken returns it.', NULLABLE) secret?: string;

  constructor(row: Token) {
    Object.assign(this, row);
  }
}

@InputType({ description: 'A new access token.' })
class CreateTokenInput implements NewToken {
  @Text('Whose it is.') name!: string;
  @Typed(() => TokenRole, 'What it may do.') role!: NewToken['role'];
  @Typed(() => [ID], 'Limits it to these projects.', NULLABLE) projectIds?: string[] | null;
}

const TokenResult = resultOf('Token', () => TokenView);

@Resolver()
export class TokenResolver {
  @Query(() => CallerView, { description: 'Who the request is from.' })
  me(@Ctx() { caller }: Context): Caller {
    return caller;
  }

  @Query(() => [TokenView], { description: 'All tokens. It needs a planner of all projects.' })
  async tokens(@Ctx() { prisma, caller }: Context): Promise<TokenView[]> {
    assertCanManageTokens(caller);
    return (await listTokens(prisma)).map((row) => new TokenView(row));
  }

  @Mutation(() => TokenResult, { description: 'Makes a token. It needs a planner of all projects.' })
  async createToken(
    @Arg('input', () => CreateTokenInput) input: CreateTokenInput,
    @Ctx() { prisma, caller }: Context,
  ): Promise<TokenView> {
    assertCanManageTokens(caller);
    return new TokenView(await createToken(prisma, input));
  }

  @Mutation(() => TokenResult, { description: 'Ends a token at once. It needs a planner of all projects.' })
  async revokeToken(@Arg('id', () => ID) id: string, @Ctx() { prisma, caller }: Context): Promise<TokenView> {
    assertCanManageTokens(caller);
    return new TokenView(await revokeToken(prisma, id));
  }
}
