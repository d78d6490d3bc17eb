#!/usr/bin/env node
import { main } from "../dist/main.js";

// Cargo passes the subcommand's name first.
await main(process.argv.slice(process.argv[2] === "unsafe-fix" ? 3 : 2), "cargo unsafe-fix");
