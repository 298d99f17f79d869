"""What every replication is built from: tables, claims, errata and simulated distributions."""
