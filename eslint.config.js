import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import importX from "eslint-plugin-import-x";
import typescript from "typescript-eslint";

const noHarness = { group: ["**/harness/**"], message: "src/ is the library: it knows nothing of harness/." };
const noSystem = {
  regex: "^(node:)?(fs|child_process|worker_threads)(/|$)",
  message: "Only solver adapters touch files, processes or threads.",
};
const onlyIndex = { regex: "/src/(?!index\\.js$)", message: "harness/ imports src/ through src/index.js." };

export default [
  { ignores: ["dist", "results", "reports", ".cache"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    plugins: { "import-x": importX },
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
    settings: {
      "import-x/resolver-next": [createTypeScriptImportResolver()],
      "import-x/extensions": [".ts", ".js"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
    },
    rules: {
      eqeqeq: "error",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["{src,harness,benchmarks}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "no-console": "error", "no-restricted-imports": ["error", { patterns: [noHarness, noSystem] }] },
  },
  {
    files: ["src/solvers/**/*.ts"],
    rules: { "no-console": "off", "no-restricted-imports": ["error", { patterns: [noHarness] }] },
  },
  { files: ["harness/**/*.ts"], rules: { "no-restricted-imports": ["error", { patterns: [onlyIndex] }] } },
];
