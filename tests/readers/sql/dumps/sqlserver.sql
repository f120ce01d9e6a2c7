:setvar Zoo "zoo"
USE [zoo]
GO
IF EXISTS (SELECT * FROM sys.objects WHERE name = N'home') ALTER TABLE [dbo].[otter] DROP CONSTRAINT [home]
IF OBJECT_ID(N'dbo.pen') IS NOT NULL DROP TABLE [dbo].[pen]
SET ANSI_NULLS ON
CREATE TABLE [dbo].[pen](
	[id] [int] IDENTITY(1,1) NOT FOR REPLICATION NOT NULL,
	[name] [nvarchar](40) NOT NULL CONSTRAINT [new_name] DEFAULT (N'new'),
 CONSTRAINT [pen_pk] PRIMARY KEY CLUSTERED
(
	[id] ASC
)WITH (PAD_INDEX = OFF, IGNORE_DUP_KEY = OFF) ON [PRIMARY]
) ON [PRIMARY] TEXTIMAGE_ON [PRIMARY]
CREATE TABLE dbo.otter(
	id int NOT NULL PRIMARY KEY NONCLUSTERED,
	pen_id int NULL,
	diet varchar(max) NOT NULL,
	weight decimal(5, 2) NULL,
	tame bit NOT NULL,
	born datetime2(3) NULL,
)
INSERT [dbo].[pen] ([id], [name]) VALUES (1, N'it''s
GO
CREATE TABLE decoy (')
GO 2
CREATE PROCEDURE tidy AS
DROP TABLE pen; CREATE TABLE decoy (a int)
go
CREATE TABLE #scratch (a int)
ALTER TABLE [dbo].[otter] ADD  DEFAULT ((-1)) FOR [weight], CONSTRAINT [wild] DEFAULT ((0)) FOR [tame]
ALTER TABLE [dbo].[otter] ADD  DEFAULT (getdate()) FOR [born]
ALTER TABLE [dbo].[otter]  WITH CHECK ADD CHECK  (([diet]='fish' OR [diet]='it''s; complicated'))
ALTER TABLE [dbo].[otter]  WITH CHECK ADD  CONSTRAINT [home] FOREIGN KEY([pen_id])
REFERENCES [dbo].[pen] ([id])
ON DELETE SET NULL
ALTER TABLE [dbo].[otter] CHECK CONSTRAINT [home]
CREATE UNIQUE NONCLUSTERED INDEX [by_birth] ON [dbo].[otter] ([pen_id] ASC, [born] DESC) INCLUDE (tame)
SELECT * FROM otter WHERE 1 = 0
GRANT CREATE TABLE TO keeper
EXEC sys.sp_addextendedproperty @name=N'MS_Description', @value=N'In kilos' , @level0type=N'SCHEMA',
  @level0name=N'dbo', @level1type=N'TABLE',@level1name=N'otter', @level2type=N'COLUMN',@level2name=N'weight'
EXECUTE [sys].[sp_addextendedproperty] 'MS_Description', 'Where they live', 'SCHEMA', [dbo], 'TABLE', [pen], NULL, NULL
GO
