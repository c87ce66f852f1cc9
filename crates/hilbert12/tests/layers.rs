//! Each module uses only those above it in the table of docs/architecture.md.

use std::path::Path;

fn source(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(folder) => folder.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path.with_extension("rs")).unwrap(),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
fn modules_depend_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("../../docs/architecture.md")).unwrap();
    let table = page.split("| Module | Job |").nth(1).unwrap().split("\n\n").next().unwrap();
    let modules: Vec<&str> = table.lines().filter_map(|row| row.split('`').nth(1)).collect();
    let exports = source(&root.join("src/lib"));
    let folders = std::fs::read_dir(root.join("src")).unwrap().map(|entry| entry.unwrap().path());
    assert!(
        folders.filter(|path| path.is_dir()).all(|path| modules.iter().any(|module| path.ends_with(module)))
    );
    for (i, module) in modules.iter().enumerate() {
        let code = source(&root.join("src").join(module));
        let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        // What follows `crate::`: a list in braces, or one name.
        let used = code.split("crate::").skip(1).flat_map(|path| match path.strip_prefix('{') {
            Some(list) => words(list.split('}').next().unwrap()).collect(),
            None => vec![words(path).next().unwrap()],
        });
        for name in used {
            let exported_by = |lower: &str| {
                let lists = exports.split(';').filter(|line| line.contains(&format!("pub use {lower}::")));
                lists.flat_map(|line| words(line.rsplit("::").next().unwrap())).any(|word| word == name)
            };
            let lower = modules[i + 1..].iter().find(|lower| **lower == name || exported_by(lower));
            assert_eq!(lower, None, "{module} uses {name}");
        }
    }
}
