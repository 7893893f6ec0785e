{-# LANGUAGE LambdaCase #-}
module Main where

{- a {- nested -} comment -}
main = do
  let x = 1.5 -- a line
      y = 'c'
  print (let z = "text" in z, \case _ -> x `seq` y)
