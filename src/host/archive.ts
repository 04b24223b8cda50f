import { MemberNames } from '../archive/member-names.ts';

export function newMemberNames(warn: (message: string) => void): MemberNames {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return new MemberNames((bytes) => createHash('sha256').update(bytes).digest('hex'), warn);
}
