"""What all commands share: the group, common options, errors and printing."""
