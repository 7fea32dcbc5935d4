"""What calibration computes and projection starts from."""
