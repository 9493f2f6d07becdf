import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

const TESTS = ["**/*.test.ts", "test/**", "e2e/**"];

/** The project folders that each layer may import, besides itself. */
const LAYERS = {
  app: { values: ["components", "server/domain"], types: ["server/api"] },
  components: { values: ["server/domain"], types: ["server/api", "cli/lockstep/demo"] },
  "server/domain": { values: [] },
  "server/drivers": { values: ["server/domain"] },
  "server/store": { values: ["server/domain"] },
  "server/engine": { values: ["server/domain", "server/drivers", "server/store"] },
  "server/services": {
    values: ["server/domain", "server/drivers", "server/store", "server/engine"],
  },
  "server/api": { values: ["server/domain", "server/services"] },
  "cli/csmcli": { values: ["server/domain"], types: ["server/api"] },
  agent: { values: ["server/domain", "server/drivers"] },
  simulator: { values: [] },
};

const outside = (folders) => `^@/(?!(${[...folders, "package.json"].join("|")})(/|$))`;

const layerRules = Object.entries(LAYERS).map(([layer, { values, types = [] }]) => {
  const message = `${layer} may import only: ${[layer, ...values].join(", ")}.`;
  const patterns = [
    { regex: "^\\.\\./", message: "Import from another folder with @/." },
    { regex: outside([layer, ...values, ...types]), message },
    ...types.map((folder) => ({ regex: `^@/${folder}/`, allowTypeImports: true, message })),
    ...(layer === "server/domain" ? [{ regex: "^node:", message: "The domain does no I/O." }] : []),
  ];
  return {
    files: [`${layer}/**`],
    ignores: TESTS,
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
});

export default defineConfig(
  globalIgnores([".next", "out", "dist", "server/store/generated*", "next-env.d.ts"]),
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ["app/**", "components/**"], extends: [reactHooks.configs.flat.recommended] },
  ...layerRules,
  {
    files: [...TESTS, "**/*.mjs"],
    extends: [tseslint.configs.disableTypeChecked],
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
  },
);
