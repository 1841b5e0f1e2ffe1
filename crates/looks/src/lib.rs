//! Looks as people write them: preset files, settings and palette files.
