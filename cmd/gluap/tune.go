package main

func tuneProcess() {}
