"""What a layout may say of a panel of accounts, beyond what it says of any panel."""

ACCOUNT_FACTS = ("sector", "figure")
