// The public items that this release added to lexgen-core.

use lexgen_core::toolbox::{self, Comparison, Import};
use lexgen_core::{Error, Limits, Spec};

#[test]
fn derives_fields_and_counts() -> Result<(), Error> {
    let spec = Spec::from_rust("derive.rs", include_bytes!("derive.rs"), Some("Token"), Limits::default())?;
    let token = toolbox::run(&spec, b"@12")?.next().unwrap();
    assert_eq!(token.fields, [("number".to_owned(), Some(1..3))]);
    let Comparison { undecided, .. } = toolbox::diff(&spec, &spec)?;
    assert_eq!(undecided, Vec::<String>::new());
    let Import { exact, inexact, .. } = toolbox::import_flex("a.l", b"%%\na return A;\n", Limits::default())?;
    assert_eq!((exact, inexact), (1, 0));
    Ok(())
}
