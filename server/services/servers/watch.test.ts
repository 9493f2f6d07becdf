import { expect, test } from "vitest";
import { standbyNews } from "./watch";

const VIEWS = {
  heard: { role: "active", status: "Synchronized" },
  unheard: { role: "active", status: "Disconnected" },
  following: { role: "standby", status: "Synchronized" },
};

/** The views come ten seconds apart, under a lease of fifteen. */
function newsOf(story) {
  const newsIn = standbyNews();
  const rest = { servers: [{}, { host: "south", port: 9559 }], lease: { seconds: 15 } };
  return story.split(" ").map((name, round) => {
    const message = newsIn({ ...VIEWS[name], ...rest }, round * 10_000);
    return message ? (message.id === "IWNL6504W" ? "lost" : "back") : "-";
  });
}

test.each([
  ["is lost is reported at once, and once", "heard unheard unheard heard", "back lost - back"],
  ["starts a moment later raises nothing", "unheard unheard heard", "- - back"],
  ["is dead from the start is reported after a lease", "unheard unheard unheard", "- - lost"],
  ["stays dead after a takeover is too", "following unheard unheard unheard", "- - - lost"],
])("a standby that %s", (_, story, news) => {
  expect(newsOf(story).join(" ")).toBe(news);
});
