export * from "./browser.js";
export { redisExecutor } from "./executors/redis/executor.js";
