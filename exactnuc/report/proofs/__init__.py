"""What a written proof says, apart from any markup."""
