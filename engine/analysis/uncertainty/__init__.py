"""How far the future may stray from a scenario, judged by how far the past strayed from the model."""
