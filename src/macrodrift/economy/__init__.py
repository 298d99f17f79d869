"""The updated edition's estimates of the economy today, which belong to no one paper."""
