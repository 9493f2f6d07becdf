import { systemOf } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import { pathMessages } from "@/server/domain/messages/paths";
import type { Path } from "@/server/domain/readings";

type Paths = ReadonlyMap<string, Path>;

/** A frozen path has no ports, and so none that failed. */
const failedPorts = (path: Path | undefined) => path?.ports.filter(({ up }) => !up) ?? [];

/** What changed between two readings of a system. One cut link fails many paths, and is one event. */
export function pathNews(before: Paths, now: Paths): Message[] {
  const [failed, recovered] = [new Map<string, Path[]>(), new Map<string, Path[]>()];
  for (const [key, path] of now) {
    const [had, has] = [failedPorts(before.get(key)).length, failedPorts(path).length];
    const news = has > had ? failed : had > 0 && path.state === "up" ? recovered : undefined;
    const peer = systemOf(path.target);
    news?.set(peer, [...(news.get(peer) ?? []), path]);
  }
  return [
    ...[...failed.values()].map((paths) => pathMessages.failed(paths, paths.flatMap(failedPorts))),
    ...[...recovered.values()].map((paths) => pathMessages.recovered(paths)),
  ];
}
