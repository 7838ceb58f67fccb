// The rehita command as last built. The real one would rebuild, under a test's feet, if the source were saved meanwhile.
const { main } = await import("../dist/main.js");
await main(process.argv.slice(2), { dev: Boolean(process.env.REHITA_TEST_DEV) });
