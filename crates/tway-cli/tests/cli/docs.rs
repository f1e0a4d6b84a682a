//! The examples in the README and in `docs/`.
//!
//! In a `console` block, each `$ ` line is run by `sh` in a scratch folder that a page's blocks
//! share. It must succeed, or end in `# exits N`. A block in a model's language must load.

use std::fs;

use crate::support::{Sandbox, repository};

struct Page {
    name: String,
    text: String,
}

fn pages() -> Vec<Page> {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.chain([repository().join("README.md")]);
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "md") && path.exists())
        .map(|path| Page {
            name: path.file_name().unwrap().to_string_lossy().into(),
            text: fs::read_to_string(path).unwrap(),
        })
        .collect()
}

impl Page {
    /// The language and the lines of each fenced block.
    fn blocks(&self) -> Vec<(&str, Vec<&str>)> {
        let (mut lines, mut blocks) = (self.text.lines(), Vec::new());
        while let Some(fence) = lines.find(|line| line.trim_start().starts_with("```")) {
            let (margin, language) = fence.split_once("```").unwrap();
            let inner = lines.by_ref().map(|line| line.strip_prefix(margin).unwrap_or(line));
            blocks.push((language, inner.take_while(|line| !line.starts_with("```")).collect()));
        }
        blocks
    }
}

#[test]
#[cfg(unix)]
fn every_command_in_the_docs_ends_as_shown() {
    let mut commands = 0;
    for page in pages() {
        let sandbox = Sandbox::new();
        for (_, lines) in page.blocks().into_iter().filter(|(language, _)| *language == "console") {
            let script = lines.join("\n").replace("\\\n", " ");
            for line in script.lines().filter_map(|line| line.strip_prefix("$ ")) {
                let code = line
                    .rsplit_once("# exits ")
                    .map_or(0, |(_, code)| code.trim().parse().unwrap());
                let run = sandbox.shell(line);
                assert_eq!(run.code, Some(code), "{}: {line}\n{}", page.name, run.stderr);
                commands += 1;
            }
        }
    }
    assert!(commands > 10);
}

#[test]
fn every_model_in_the_docs_loads() {
    let (sandbox, mut models) = (Sandbox::new(), 0);
    for page in pages() {
        for (language, lines) in page.blocks() {
            let format = match language {
                "pict" | "acts" | "ctwedge" | "uvl" => language,
                "json-model" => "json",
                _ => continue,
            };
            let run = sandbox
                .tway_with_input(&format!("check - --model-format {format}"), &lines.join("\n"));
            assert_eq!(run.code, Some(0), "{}\n{}", page.name, run.stderr);
            models += 1;
        }
    }
    assert!(models > 0);
}

#[test]
fn the_reference_names_every_flag() {
    let reference = fs::read_to_string(repository().join("docs/commands.md")).unwrap();
    for command in ["generate", "verify", "check", "man"] {
        let help = Sandbox::new().tway(&format!("{command} --help")).exits(0).stdout;
        let words = help.split(|c: char| !c.is_alphanumeric() && c != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(reference.contains(flag), "docs/commands.md lacks {flag} of {command}");
        }
    }
}

/// GitHub runs a step with `bash -e`.
#[test]
#[cfg(unix)]
fn the_workflow_step_fails_when_tway_does() {
    let page = pages().into_iter().find(|page| page.name == "suites.md").unwrap();
    let (_, workflow) =
        page.blocks().into_iter().find(|(language, _)| *language == "yaml").unwrap();
    let step =
        workflow.into_iter().map(str::trim_start).skip_while(|line| *line != "run: |").skip(1);
    let script = Vec::from_iter(step.take_while(|line| *line != "test:")).join("\n");
    let sandbox = Sandbox::new();
    sandbox.write("step.sh", script).shell("GITHUB_OUTPUT=out sh -e step.sh").exits(2);
    sandbox.write("model.pict", "OS: linux").shell("GITHUB_OUTPUT=out sh -e step.sh").exits(0);
    assert_eq!(sandbox.read("out"), "matrix={\"include\":[{\"OS\":\"linux\"}]}\n");
}
