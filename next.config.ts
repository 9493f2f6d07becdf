import type { NextConfig } from "next";

export default {
  output: "export",
  trailingSlash: false,
  agentRules: false,
  devIndicators: false,
  experimental: { agentUpgrade: false },
  turbopack: { root: import.meta.dirname },
  // `npm run typecheck` checks the types. Next.js rewrites any tsconfig that extends no other.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "tsconfig.next.json" },
} satisfies NextConfig;
