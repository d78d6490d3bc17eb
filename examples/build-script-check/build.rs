//! Shows unnecessary `unsafe` blocks as build warnings. With DENY_UNSAFE_FINDINGS set, they fail the build.

use std::env;
use std::process::Command;

fn main() {
    println!("cargo:rerun-if-env-changed=DENY_UNSAFE_FINDINGS");
    println!("cargo:rerun-if-env-changed=UNSAFE_FIX_ENGINE");
    // The syntax engine takes a moment. The compiler engine finds more, and checks the crate a second time.
    let engine = env::var("UNSAFE_FIX_ENGINE").unwrap_or_else(|_| "syntax".into());
    let program = format!("rust-unsafe-fix{}", if cfg!(windows) { ".cmd" } else { "" });

    // It prints its `cargo:` lines straight to this script's output.
    let status = Command::new(program)
        .args(["--format", "build-script", "--engine", &engine])
        .status();
    match status.map(|status| status.code()) {
        Ok(Some(1)) if env::var_os("DENY_UNSAFE_FINDINGS").is_some() => {
            panic!("there are unnecessary `unsafe` blocks; run rust-unsafe-fix --apply")
        }
        Ok(Some(2)) => println!("cargo:warning=rust-unsafe-fix failed; cargo build -vv shows why"),
        // Those who have no Node, or not the tool, can still build the crate.
        _ => {}
    }
}
