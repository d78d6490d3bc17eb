//! Applies the suggestions in cargo's JSON lines with rustfix, after reading them as rust-analyzer does.

use std::collections::{BTreeMap, HashSet};
use std::{error::Error, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    let mut by_file = BTreeMap::<String, Vec<rustfix::Suggestion>>::new();
    for line in io::stdin().lines() {
        let line = line?;
        let cargo_metadata::Message::CompilerMessage(_) = serde_json::from_str(&line)? else {
            continue;
        };
        let message = serde_json::from_str::<serde_json::Value>(&line)?["message"].to_string();
        let filter = rustfix::Filter::MachineApplicableOnly;
        for suggestion in rustfix::get_suggestions_from_json(&message, &HashSet::new(), filter)? {
            let file = &suggestion.solutions[0].replacements[0].snippet.file_name;
            by_file.entry(file.clone()).or_default().push(suggestion);
        }
    }
    for (file, suggestions) in by_file {
        let fixed = rustfix::apply_suggestions(&fs::read_to_string(&file)?, &suggestions)?;
        fs::write(file, fixed)?;
    }
    Ok(())
}
