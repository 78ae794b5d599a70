"""What every layer uses: exact arithmetic, errors, safe text and files, progress, documents."""
