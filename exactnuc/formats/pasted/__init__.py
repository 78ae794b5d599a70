"""What people paste from code, consoles and papers."""
