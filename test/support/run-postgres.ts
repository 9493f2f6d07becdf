import type { TestProject } from "vitest/node";
import { TestPostgres } from "./postgres";

/** One PostgreSQL for the whole run, in which each test that wants one makes a database. */
export default async function setUp(project: TestProject) {
  const postgres = await TestPostgres.start();
  project.provide("postgresUrl", postgres.url);
  return () => postgres.stop();
}
