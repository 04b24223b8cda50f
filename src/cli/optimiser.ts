export function withLateOptimisers<Result>(build: () => Promise<Result>): Promise<Result> {
  return build();
}
