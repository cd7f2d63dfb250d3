//! The rules of Keystead, free of I/O.
